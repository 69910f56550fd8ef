import { OPTION_INVALID, OPTION_UNSUPPORTED } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Host } from "../../options/host";
import { refuseStores } from "../../options/kinetica-vocabulary";
import { optionKey } from "../../options/option-table";
import { Options } from "../../options/options";
import { hostAndPort, percentEncode } from "../../options/server-url";
import { lowerCase, replaced, splitWords } from "../../values/characters";

const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
const DEFAULT_CONNECT_SECONDS = "10";

/** Honoured in every host. */
const COMMON_PROPERTIES = splitWords(`ssl sslmode sslrootcert sslcert sslkey sslpassword ApplicationName options
  currentSchema connectTimeout host`);

/** The JDBC driver's settings that only tune it, so that other hosts lose nothing by ignoring them. */
const TUNING_PROPERTIES = splitWords(`adaptiveFetch assumeMinServerVersion autosave binaryTransfer cancelSignalTimeout
  defaultRowFetchSize loginTimeout logServerErrorDetail loggerLevel preferQueryMode prepareThreshold
  preparedStatementCacheQueries readOnly readOnlyMode receiveBufferSize reWriteBatchedInserts sendBufferSize
  socketTimeout stringtype tcpKeepAlive tcpNoDelay unknownLength`);

export const POSTGRESQL_PROPERTIES = COMMON_PROPERTIES.concat(TUNING_PROPERTIES);

/** As in the JDBC driver, `ssl=true` asks for the full check. */
export function sslMode(endpoint: Endpoint): string {
  const mode = lowerCase(endpoint.property("sslmode"));
  if (mode != "") return mode;
  return ["true", "1"].includes(lowerCase(endpoint.property("ssl"))) ? "verify-full" : "prefer";
}

export function checkPostgresqlEndpoint(endpoint: Endpoint, host: Host): void {
  if (!SSL_MODES.includes(sslMode(endpoint))) {
    fail(OPTION_INVALID, `sslmode is ${quoted(sslMode(endpoint))}. Give one of ${SSL_MODES.join(", ")}.`);
  }
  if (host.isSpark && endpoint.property("host") != "") {
    fail(OPTION_UNSUPPORTED, "Spark cannot use the parameter host. Put a host name before the database in the URL.");
  }
}

export function applyKineticaToPostgresql(endpoint: Endpoint, options: Options): void {
  refuseStores(options, "PostgreSQL", "Give sslmode=verify-full with sslrootcert, sslcert and sslkey in the URL.");
  const checks = sslMode(endpoint).startsWith("verify") || endpoint.property("sslrootcert") != "";
  if (checks && options.flag("ssl.bypass_cert_check")) {
    fail(OPTION_INVALID, "ssl.bypass_cert_check is true, and the URL asks for the check. Give one of them.");
  }
  if (!options.has("database.timeout_ms") || endpoint.property("connectTimeout") != "") return;
  const seconds = (<i64>options.count("database.timeout_ms") + 999) / 1000;
  endpoint.properties.set("connectTimeout", seconds.toString());
}

function orDefault(value: string, fallback: string): string {
  return value == "" ? fallback : value;
}

/** The driver's names are case-sensitive, and libpq spells some of them with `_`. */
function jdbcProperties(endpoint: Endpoint): Json {
  const properties = Json.object().setText("ApplicationName", "shardwise").setText("tcpKeepAlive", "true");
  // Behind PgBouncer, a named statement is gone with the next transaction.
  properties.setText("prepareThreshold", "0");
  // The application's name then goes with the login, and so outlasts DISCARD ALL.
  properties.setText("assumeMinServerVersion", "12");
  const names = endpoint.properties.keys();
  for (let i = 0; i < names.length; i++) {
    let name = names[i];
    for (let j = 0; j < POSTGRESQL_PROPERTIES.length; j++) {
      if (optionKey(POSTGRESQL_PROPERTIES[j]) == optionKey(name)) name = POSTGRESQL_PROPERTIES[j];
    }
    properties.setText(name, endpoint.properties.get(names[i]));
  }
  return endpoint.withLogin(properties).setText("sslmode", sslMode(endpoint));
}

export function postgresqlJdbc(endpoint: Endpoint): Json {
  // Spark's provider for Kerberos looks for this one in the URL alone.
  const entry = endpoint.property("jaasApplicationName");
  const query = entry == "" ? "" : `?jaasApplicationName=${percentEncode(entry)}`;
  return Json.object()
    .setText("driver", "postgresql")
    .setText("url", `jdbc:postgresql://${hostAndPort(endpoint)}/${percentEncode(endpoint.database)}${query}`)
    .set("properties", jdbcProperties(endpoint));
}

function startupOptions(endpoint: Endpoint): string {
  const schema = replaced(replaced(endpoint.property("currentSchema"), "\\", "\\\\"), " ", "\\ ");
  return (endpoint.property("options") + (schema == "" ? "" : ` -c search_path=${schema}`)).trim();
}

export function postgresqlNative(endpoint: Endpoint): Json {
  const mode = sslMode(endpoint);
  const tls = Json.object()
    .setFlag("tried", mode != "disable")
    .setFlag("required", SSL_MODES.indexOf(mode) >= SSL_MODES.indexOf("require"))
    .setFlag("checkChain", mode.startsWith("verify") || (mode == "require" && endpoint.property("sslrootcert") != ""))
    .setFlag("checkHost", mode == "verify-full")
    .setText("rootFile", endpoint.property("sslrootcert") == "system" ? "" : endpoint.property("sslrootcert"))
    .setText("certificateFile", endpoint.property("sslcert"))
    .setText("keyFile", endpoint.property("sslkey"))
    .setText("keyPassword", endpoint.property("sslpassword"));
  return Json.object()
    .setText("driver", "postgresql")
    .setText("host", orDefault(endpoint.property("host"), endpoint.host))
    .setInteger("port", endpoint.port)
    .setText("database", endpoint.database)
    .setText("user", endpoint.user)
    .setText("password", endpoint.password)
    .setText("applicationName", orDefault(endpoint.property("ApplicationName"), "shardwise"))
    .setText("options", startupOptions(endpoint))
    .setInteger("connectSeconds", I32.parseInt(orDefault(endpoint.property("connectTimeout"), DEFAULT_CONNECT_SECONDS)))
    .set("tls", tls);
}
