import { URL_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { nearest } from "../errors/wording";
import { Endpoint } from "../options/endpoint";
import { Host } from "../options/host";
import { lowerCase, replaced } from "../values/characters";
import { Dialect } from "./dialect";
import { GenericDialect } from "./generic/generic-dialect";
import { IrisDialect } from "./iris/iris-dialect";
import { KineticaDialect } from "./kinetica/kinetica-dialect";
import { MysqlDialect } from "./mysql/mysql-dialect";
import { PostgresqlDialect } from "./postgresql/postgresql-dialect";
import { SqliteDialect } from "./sqlite/sqlite-dialect";

const POSTGRESQL = new PostgresqlDialect();
const SQLITE = new SqliteDialect();
const MYSQL = new MysqlDialect();
const IRIS = new IrisDialect();
const KINETICA = new KineticaDialect();
const GENERIC = new GenericDialect();

const SCHEMES = ["postgresql", "postgres", "sqlite", "mariadb", "mysql", "iris", "kinetica", "odbc"];
const DIALECTS: Dialect[] = [POSTGRESQL, POSTGRESQL, SQLITE, MYSQL, MYSQL, IRIS, KINETICA, GENERIC];
/** Those of its own API, and of its first JDBC driver. */
const OTHER_KINETICA_SCHEMES = ["http", "https", "simba"];

function whyUnknown(scheme: string, isJdbc: bool): string {
  const close = nearest(scheme, SCHEMES);
  if (close != "") return `Did you mean ${close}:?`;
  if (isJdbc) return "Only Spark has JDBC drivers. Elsewhere, write odbc: and an ODBC connection string.";
  return `Write ${POSTGRESQL.urlForm}, ${MYSQL.urlForm}, ${SQLITE.urlForm}, ${IRIS.urlForm}, ${KINETICA.urlForm} or ${GENERIC.urlForm}.`;
}

function namesIrisDriver(connectionString: string): bool {
  const lower = replaced(lowerCase(connectionString), "{", "");
  return lower.includes("driver=intersystems") || lower.includes("libirisodbc");
}

/** Such as `mariadb:sequential://a,b/shop`. Only the driver knows which server a connection goes to. */
function isMysqlGroup(scheme: string, rest: string): bool {
  if (scheme != "mysql" && scheme != "mariadb") return false;
  const start = rest.indexOf("//");
  const authority = rest.substring(start + 2).split("/")[0];
  return start > 0 || (start == 0 && authority.substring(authority.lastIndexOf("@") + 1).includes(","));
}

/** Any URL may also be written in its `jdbc:` form. In Spark, any other such URL goes to its driver. */
export function endpointFromUrl(written: string, host: Host): Endpoint | null {
  const trimmed = written.trim();
  const isJdbc = lowerCase(trimmed).startsWith("jdbc:");
  const url = isJdbc ? trimmed.substring(5) : trimmed;
  const colon = url.indexOf(":");
  const scheme = lowerCase(url.substring(0, max(colon, 0)));
  const rest = url.substring(colon + 1);
  let endpoint: Endpoint | null = null;
  if (url.includes("\0")) {
    fail(URL_INVALID, "the URL has a zero character. Remove it.");
  } else if (scheme == "odbc" && host.isSpark) {
    fail(URL_INVALID, "Spark has no ODBC. Give the database's jdbc: URL.");
  } else if (scheme == "odbc" && namesIrisDriver(rest)) {
    endpoint = IRIS.readUrl(scheme, rest, host);
  } else if (OTHER_KINETICA_SCHEMES.includes(scheme)) {
    endpoint = KINETICA.readUrl(scheme, rest, host);
  } else if (SCHEMES.includes(scheme) && !(isJdbc && host.isSpark && isMysqlGroup(scheme, rest))) {
    endpoint = DIALECTS[SCHEMES.indexOf(scheme)].readUrl(scheme, rest, host);
  } else if (isJdbc && host.isSpark) {
    endpoint = GENERIC.readUrl("jdbc", url, host);
  } else {
    fail(URL_INVALID, `the URL does not start with a database that Shardwise knows. ${whyUnknown(scheme, isJdbc)}`);
  }
  if (failed()) return null;
  return endpoint;
}
