import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { isHostName, isLoopback, percentEncode } from "../../options/server-url";
import { lowerCase } from "../../values/characters";
import { parseInteger } from "../../values/decimal";
import { ShardServer } from "../coordinator";

// Where a foreign server is. Its user mappings are never looked at.

export function optionOf(options: string, name: string): string {
  return `(SELECT option_value FROM pg_catalog.pg_options_to_table(${options}) WHERE option_name = '${name}')`;
}

/** A wrapper can have any name, so it is known by its handler. */
export const SERVERS_SQL = `SELECT s.srvname::text AS name, pg_catalog.has_server_privilege(s.oid, 'USAGE')::text AS usable,
  coalesce(${optionOf("s.srvoptions", "hostaddr")}, ${optionOf("s.srvoptions", "host")}) AS host,
  ${optionOf("s.srvoptions", "port")} AS port, ${optionOf("s.srvoptions", "dbname")} AS database,
  ${optionOf("s.srvoptions", "service")} AS service,
  (SELECT NOT bool_or(relispartition) FROM pg_catalog.pg_foreign_table JOIN pg_catalog.pg_class c ON c.oid = ftrelid
    WHERE ftserver = s.oid)::text AS serves_others
FROM pg_catalog.pg_foreign_server s JOIN pg_catalog.pg_foreign_data_wrapper w ON w.oid = s.srvfdw
JOIN pg_catalog.pg_proc p ON p.oid = w.fdwhandler WHERE p.proname = 'postgres_fdw_handler' ORDER BY s.srvname`;

function isOwnMachine(host: string): bool {
  return ["", "localhost", "127.0.0.1", "::1"].includes(host) || host.startsWith("/") || host.startsWith("@");
}

function whyNoAddress(row: Json, host: string, coordinator: Endpoint): string {
  const port = parseInteger(row.has("port") ? row.getText("port") : "5432");
  if (row.has("service")) return "is described in a service file";
  if (row.getText("database") == "") return "has no option dbname";
  if (!port || port.signedLow < 1 || port.signedLow > 65535) return "has no single port";
  if (!isHostName(host, host.includes(":") ? ":.%" : "-._")) return "has no single host";
  // From here, that address would lead to this machine.
  return isLoopback(host) && !isLoopback(coordinator.host) ? "has an address that only the coordinator can reach" : "";
}

/** Maps one row of the catalog's answer. */
export function postgresqlServer(row: Json, coordinator: Endpoint): ShardServer {
  const server = new ShardServer(row.getText("name"));
  const written = lowerCase(row.getText("host"));
  const host =
    isOwnMachine(written) && !(isLoopback(coordinator.host) && written == "127.0.0.1") ? coordinator.host : written;
  const problem = whyNoAddress(row, host, coordinator);
  const port = row.getInteger("port", 5432);
  const database = row.getText("database");
  server.isUsable = row.getFlag("usable");
  server.servesOthers = row.getFlag("serves_others");
  if (problem != "") {
    server.whyNoAddress = `the foreign server ${quoted(server.name)} ${problem}`;
  } else if (host == coordinator.host && port == coordinator.port && database == coordinator.database) {
    server.address = coordinator.name;
  } else {
    server.address = `postgresql://${host.includes(":") ? `[${host}]` : host}:${port}/${percentEncode(database)}`;
  }
  return server;
}
