import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { write } from "shardwise";

import { adminConnection } from "../node/support/admin.js";
import { hasMariadb, startMariadb } from "../servers/mariadb.js";
import { startPostgres } from "../servers/postgres.js";
import { Relay } from "./relay.js";
import { asArrow } from "./rows.js";

const ON_POSTGRES = {
  tablesSql: "SELECT tablename FROM pg_tables WHERE schemaname = 'public'",
  othersSql: "SELECT pid FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()",
  sharesSnapshot: true,
};
const ON_MARIADB = {
  tablesSql: "SHOW TABLES",
  othersSql: "SELECT id FROM information_schema.processlist WHERE user = 'tester' AND id <> connection_id()",
};
/** Several partitions, tasks and chunks from a few thousand rows. */
const SMALL_PIECES = { table: "t", numPartitions: 3, batchBytes: 16_384 };

function addressOf(urls) {
  return urls.length === 1 ? { url: urls[0] } : { url: urls[0], shards: urls.map(withoutLogin).join(" ") };
}

function withoutLogin(url) {
  return url.replace(/\/\/.*@/, "//");
}

/** Where the table is: one database, or a list of shards. Clients reach it through the relay, and the checks directly. */
class Site {
  constructor(
    name,
    { servers = [], urls = servers.map((server) => server.url), tablesSql, othersSql, sharesSnapshot = false },
  ) {
    Object.assign(this, { name, servers, urls, tablesSql, othersSql, sharesSnapshot });
    this.newTable = urls.length > 1 ? { shard: "id" } : {};
    this.relay = servers.length > 0 ? new Relay() : undefined;
  }

  async open() {
    const urls = await Promise.all(this.urls.map((url) => this.relay?.front(url) ?? url));
    this.address = addressOf(urls);
    this.options = { ...this.address, ...SMALL_PIECES };
    return this;
  }

  /** Gives the rows of each database. A server may have been restarted, so each call connects anew. */
  onEach(work) {
    return Promise.all(
      this.urls.map(async (url) => {
        const admin = await adminConnection(url);
        try {
          return await work(admin);
        } finally {
          await admin.close();
        }
      }),
    );
  }

  async tables() {
    const rows = await this.onEach((admin) => admin.rows(this.tablesSql));
    return rows.flat().map((row) => Object.values(row)[0]);
  }

  /** `undefined` if no database has the table, and an error if only some have it. */
  async rows() {
    if (!(await this.tables()).includes("t")) return undefined;
    const rows = await this.onEach((admin) => admin.rows("SELECT id, version, note FROM t"));
    return rows.flat().map(({ id, version, note }) => ({ id: Number(id), version: Number(version), note }));
  }

  async reset(rows) {
    for (const table of new Set(await this.tables())) {
      await this.onEach((admin) => admin.execute(`DROP TABLE IF EXISTS ${table}`));
    }
    const options = { ...addressOf(this.urls), ...this.newTable, table: "t", mode: "append", upsert: "id" };
    if (rows) await write(asArrow(rows), options);
    this.relay?.reset();
  }

  async isLeftAlone() {
    if (this.relay) {
      const others = await this.onEach((admin) => admin.rows(this.othersSql));
      return this.relay.clients.size === 0 && others.flat().length === 0;
    }
    const lock = (admin) => admin.execute("BEGIN EXCLUSIVE; COMMIT");
    return this.onEach(lock).then(
      () => true,
      () => false,
    );
  }
}

export async function startSites() {
  const folder = mkdtempSync(join(tmpdir(), "shardwise-faults-"));
  // Its commits reach the system before they are confirmed, and so outlive a kill.
  const mariadb = hasMariadb() ? [await startMariadb(["--innodb-flush-log-at-trx-commit=2"])] : [];
  const postgres = await Promise.all([startPostgres(), startPostgres()]);
  const sites = [
    new Site("PostgreSQL", { ...ON_POSTGRES, servers: postgres.slice(0, 1) }),
    new Site("shards", { ...ON_POSTGRES, servers: postgres }),
    ...mariadb.map((server) => new Site("MariaDB", { ...ON_MARIADB, servers: [server] })),
    new Site("SQLite", {
      urls: [`sqlite:${join(folder, "t.db")}`],
      tablesSql: "SELECT name FROM sqlite_master WHERE type = 'table'",
    }),
  ];
  return {
    sites: await Promise.all(sites.map((site) => site.open())),
    async stop() {
      for (const site of sites) site.relay?.close();
      await Promise.all([...postgres, ...mariadb].map((server) => server.stop()));
      rmSync(folder, { recursive: true });
    },
  };
}
