import { describe } from "vitest";

import { describeUnlessMissing } from "../node/support/optional.js";
import { databases } from "./support/databases.js";
import { fixture } from "./support/fixture.js";

/** Defines the topics for each database that the host can reach. */
export function conformance(hostName, newHost, topics, spark = undefined) {
  const reachable = databases().filter(({ hosts }) => hosts.includes(hostName));
  for (const database of reachable) {
    describeUnlessMissing(database.missing, `${database.title} from ${hostName}`, () => {
      const host = newHost(database.url, spark);
      const ids = async (options) => {
        const rows = await host.rows({ columns: ["id"], ...options });
        const numbers = rows.map(([id]) => Number(id));
        return options.orderBy ? numbers : numbers.sort((left, right) => left - right);
      };
      const context = { db: fixture(database, spark), host, ids, spark };
      for (const topic of topics) describe(topic.name, () => topic(context));
    });
  }
}
