import { describe } from "vitest";

import { describeUnlessMissing } from "../node/support/optional.js";
import { databases } from "./support/databases.js";
import { fixture } from "./support/fixture.js";
import { filters } from "./topics/filters.js";
import { partitions } from "./topics/partitions.js";
import { queries } from "./topics/queries.js";
import { values } from "./topics/values.js";
import { writeColumns } from "./topics/write-columns.js";
import { writeModes } from "./topics/write-modes.js";
import { writeValues } from "./topics/write-values.js";

/** They take transactions, defaults and constraints for granted. test/node/kinetica-write.test.ts does without. */
const WRITE_TOPICS = [writeValues, writeColumns, writeModes];

/** The topics that need no Spark as their reference. */
export const TOPICS = [values, filters, partitions, queries, ...WRITE_TOPICS];

export function isOdbc(database) {
  return database.url.startsWith("odbc:");
}

/** Defines the topics for each database that the host can reach. */
export function conformance(hostName, newHost, topics, { spark, only = () => true } = {}) {
  const reachable = databases().filter((database) => database.hosts.includes(hostName) && only(database));
  for (const database of reachable) {
    describeUnlessMissing(database.missing, `${database.title} from ${hostName}`, () => {
      const host = newHost(database.url, spark);
      const ids = async (options) => {
        const rows = await host.rows({ columns: ["id"], ...options });
        const numbers = rows.map(([id]) => Number(id));
        return options.orderBy ? numbers : numbers.sort((left, right) => left - right);
      };
      const context = { db: { ...fixture(database, spark), hostName }, host, ids, spark };
      const own = topics.filter((topic) => context.db.can("transactions") || !WRITE_TOPICS.includes(topic));
      for (const topic of own) describe(topic.name, () => topic(context));
    });
  }
}
