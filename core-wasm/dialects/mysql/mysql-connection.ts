import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { optionKey } from "../../options/option-table";
import { hostAndPort } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { lowerCase, splitWords } from "../../values/characters";

const MARIADB_DRIVER = "org.mariadb.jdbc.Driver";
const MYSQL_DRIVER = "com.mysql.cj.jdbc.Driver";
const DEFAULT_FETCH_ROWS = 2000;
const DEFAULT_CONNECT_MILLISECONDS = 10000;

// Each mode in the words of MariaDB's driver, and of MySQL's.
const SSL_MODES = ["disable", "trust", "verify-ca", "verify-full"];
const MYSQL_SSL_MODES = ["disabled", "required", "verify_ca", "verify_identity"];

/** The first four are honoured in every host. The others only tune a JDBC driver. */
export const MYSQL_PROPERTIES = splitWords(`sslMode useSSL serverSslCert connectTimeout allowPublicKeyRetrieval
  characterEncoding rewriteBatchedStatements serverTimezone socketTimeout tcpKeepAlive tinyInt1isBit useUnicode
  useCompression useCursorFetch useServerPrepStmts permitMysqlScheme zeroDateTimeBehavior`);

/** An index into SSL_MODES, or -1. */
function sslLevel(endpoint: Endpoint): i32 {
  const mode = lowerCase(endpoint.property("sslMode"));
  if (mode == "") return lowerCase(endpoint.property("useSSL")) == "true" ? 3 : 0;
  return mode == "require" ? 1 : max(SSL_MODES.indexOf(mode), MYSQL_SSL_MODES.indexOf(mode));
}

export function checksServerName(endpoint: Endpoint): bool {
  return sslLevel(endpoint) == SSL_MODES.indexOf("verify-full");
}

export function checkMysqlEndpoint(endpoint: Endpoint): void {
  if (sslLevel(endpoint) >= 0) return;
  fail(OPTION_INVALID, `sslMode is ${quoted(endpoint.property("sslMode"))}. Give one of ${SSL_MODES.join(", ")}.`);
}

function jdbcDriver(className: string, endpoint: Endpoint, settings: Settings): Json {
  const isMysql = className.startsWith("com.mysql");
  const properties = Json.object();
  const names = endpoint.properties.keys();
  for (let i = 0; i < names.length; i++) {
    if (optionKey(names[i]) != "sslmode") properties.setText(names[i], endpoint.properties.get(names[i]));
  }
  if (endpoint.property("sslMode") != "") {
    properties.setText(
      "sslMode",
      isMysql ? MYSQL_SSL_MODES[sslLevel(endpoint)].toUpperCase() : SSL_MODES[sslLevel(endpoint)],
    );
  }
  // With this, a tinyint(1) is not collapsed to true or false.
  properties.setText("tinyInt1isBit", "false").setText("useServerPrepStmts", "true");
  // Text is taken from the driver as bytes, and MySQL's would leave it in each column's character set.
  if (isMysql) properties.setText("characterSetResults", "UTF-8");
  if (settings.writes && !isMysql) properties.setText("allowLocalInfile", "true");
  const fetchSize = settings.options.count("fetchsize");
  return (
    Json.object()
      .setText("className", className)
      .setText("url", `jdbc:${isMysql ? "mysql" : "mariadb"}://${hostAndPort(endpoint)}/${endpoint.database}`)
      .set("properties", endpoint.withLogin(properties))
      // MySQL's driver streams only for this one size.
      .setInteger("fetchSize", isMysql ? i32.MIN_VALUE : fetchSize > 0 ? fetchSize : DEFAULT_FETCH_ROWS)
  );
}

export function mysqlJdbc(endpoint: Endpoint, settings: Settings): Json {
  const named = settings.options.text("driver");
  const classNames = named != "" ? [named] : [MARIADB_DRIVER, MYSQL_DRIVER];
  if (named == "" && endpoint.name.startsWith("mysql")) classNames.reverse();
  const drivers = Json.list();
  for (let i = 0; i < classNames.length; i++) drivers.push(jdbcDriver(classNames[i], endpoint, settings));
  return Json.object()
    .setText("driver", "jdbc")
    .set("candidates", drivers)
    .setText("install", "start Spark with --packages org.mariadb.jdbc:mariadb-java-client:3.5.11");
}

export function mysqlNative(endpoint: Endpoint): Json {
  const level = sslLevel(endpoint);
  const tls = Json.object()
    .setFlag("tried", level > 0)
    .setFlag("required", level > 0)
    .setFlag("checkChain", level > 1)
    .setFlag("checkHost", level > 2)
    .setText("rootFile", endpoint.property("serverSslCert"))
    .setText("certificateFile", "")
    .setText("keyFile", "")
    .setText("keyPassword", "");
  const timeout = endpoint.property("connectTimeout");
  return Json.object()
    .setText("driver", "mysql")
    .setText("cancel", "KILL CONNECTION ")
    .setText("host", endpoint.host)
    .setInteger("port", endpoint.port)
    .setText("database", endpoint.database)
    .setText("user", endpoint.user)
    .setText("password", endpoint.password)
    .setInteger("connectMilliseconds", timeout == "" ? DEFAULT_CONNECT_MILLISECONDS : I32.parseInt(timeout))
    .set("tls", tls);
}

/** The end of a SET. MariaDB runs a comment marked for it, and MySQL one marked for its versions, which MariaDB skips. */
export function timeoutSettings(settings: Settings): string {
  const seconds = settings.options.count("queryTimeout");
  if (seconds == 0) return "";
  return ` /*M! , max_statement_time = ${seconds} */ /*!50708 , max_execution_time = ${<i64>seconds * 1000} */`;
}
