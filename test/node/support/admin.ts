import { DatabaseSync } from "@photostructure/sqlite";

import { newCore } from "../../../dist/core/load.js";
import { connect } from "../../../dist/drivers/connect.js";
import { toRequest } from "../../../dist/read/options.js";

/** A connection for setting tests up, to any database that Node can read. */
export async function adminConnection(url) {
  if (url.startsWith("sqlite:")) {
    const database = new DatabaseSync(url.slice("sqlite:".length));
    return {
      execute: async (sql) => database.exec(sql),
      rows: async (sql) => database.prepare(sql).all(),
      close: async () => database.close(),
    };
  }
  const core = await newCore();
  const request = toRequest({ url, table: "any" });
  const [{ endpoint }] = core.call("plan", { request, answers: [] }).questions;
  return connect(core.call("connection", { request, endpoint }));
}
