import { EXISTING_TABLE, mainUrl, type Shape, TABLE } from "../../../ts-sdk/preview/samples/catalog.js";
import { StandIn } from "../../servers/kinetica/stand-in.js";
import { columnDefinitions, ordersSql, SQLITE } from "./orders.js";
import { servedSite, type Site } from "./site.js";

export async function kineticaSite(shape: Shape): Promise<Site> {
  const server = await StandIn.start();
  const keys = shape === "sharded" ? "PRIMARY KEY (id, customer_id), SHARD KEY (customer_id)" : "PRIMARY KEY (id)";
  for (const table of [TABLE, EXISTING_TABLE]) {
    server.sql(`CREATE TABLE ${table} (${columnDefinitions("DOUBLE", "DATETIME")}, ${keys})`);
  }
  server.endpoints.store.sqlite.exec(`INSERT INTO "ki_home.${TABLE}" ${ordersSql(SQLITE, shape)}`);
  for (const [rank, urls] of server.endpoints.rankUrls.entries()) {
    if (urls.length > 0) urls.splice(0, urls.length, `http://db${rank || ""}.example:${9191 + rank}`);
  }
  return servedSite(new Map([[mainUrl("kinetica"), server.urlWithLogin]]), () => server.stop());
}
