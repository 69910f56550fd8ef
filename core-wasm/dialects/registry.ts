import { URL_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { nearest } from "../errors/wording";
import { Endpoint } from "../options/endpoint";
import { Host } from "../options/host";
import { lowerCase } from "../values/characters";
import { Dialect } from "./dialect";
import { PostgresqlDialect } from "./postgresql/postgresql-dialect";
import { SqliteDialect } from "./sqlite/sqlite-dialect";

const POSTGRESQL = new PostgresqlDialect();
const SQLITE = new SqliteDialect();

const SCHEMES = ["postgresql", "postgres", "sqlite"];
const DIALECTS: Dialect[] = [POSTGRESQL, POSTGRESQL, SQLITE];

/** Any URL may also be written in its `jdbc:` form. */
export function endpointFromUrl(written: string, host: Host): Endpoint | null {
  const trimmed = written.trim();
  const url = lowerCase(trimmed).startsWith("jdbc:") ? trimmed.substring(5) : trimmed;
  const colon = url.indexOf(":");
  const scheme = lowerCase(url.substring(0, max(colon, 0)));
  if (SCHEMES.includes(scheme) && !url.includes("\0")) {
    const endpoint = DIALECTS[SCHEMES.indexOf(scheme)].readUrl(scheme, url.substring(colon + 1), host);
    if (failed()) return null;
    return endpoint;
  }
  const close = nearest(scheme, SCHEMES);
  const advice = close != "" ? `Did you mean ${close}:?` : `Write ${POSTGRESQL.urlForm} or ${SQLITE.urlForm}.`;
  fail(URL_INVALID, `the URL does not start with a database that Shardwise knows. ${advice}`);
  return null;
}
