import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { optionKey } from "../../options/option-table";
import { hostAndPort, readServerUrl } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { lowerCase, replaced } from "../../values/characters";
import { odbcValue, throughJdbc, throughOdbc } from "../generic/generic-connection";

const DEFAULT_PORT = 1972;
const DEFAULT_NAMESPACE = "USER";
const JDBC_DRIVER = "com.intersystems.jdbc.IRISDriver";
const ODBC_DRIVER = "InterSystems IRIS ODBC35";
const SECURITY_LEVEL = "connection security level";
const TLS_LEVEL = "10";

export const IRIS_PROPERTIES = ["username", "ssl", "odbcDriver", "AccessToken", SECURITY_LEVEL];

export function readIrisUrl(rest: string, endpoint: Endpoint): void {
  readServerUrl("IRIS", rest, DEFAULT_PORT, endpoint);
  if (endpoint.database == "") endpoint.database = DEFAULT_NAMESPACE;
  if (endpoint.user == "") endpoint.user = endpoint.property("username");
}

/** The JDBC driver would ignore another database's words for TLS, and connect in the clear. */
export function checkIrisEndpoint(endpoint: Endpoint): void {
  const ssl = lowerCase(endpoint.property("ssl"));
  if (endpoint.property("sslmode") != "" || endpoint.property("sslrootcert") != "") {
    const advice = "Set ssl=true, and name the certificates in the driver's own TLS configuration.";
    fail(OPTION_INVALID, `IRIS has no sslmode or sslrootcert. ${advice}`);
  } else if (ssl != "" && ssl != "true" && ssl != "false") {
    fail(OPTION_INVALID, `ssl is ${quoted(ssl)}. Give true or false.`);
  }
}

/** The JDBC driver's URL may go on after the namespace, with `/logfile:eventclass:nodelay:ssl`. */
export function usesTls(endpoint: Endpoint): bool {
  const isInPath = endpoint.database.includes("/") && lowerCase(endpoint.database).endsWith(":true");
  if (isInPath && endpoint.database.split(":").length > 3) return true;
  return lowerCase(endpoint.property("ssl")) == "true" || endpoint.property(SECURITY_LEVEL) == TLS_LEVEL;
}

export function irisJdbc(endpoint: Endpoint, settings: Settings): Json {
  const properties = Json.object();
  const names = endpoint.properties.keys();
  for (let i = 0; i < names.length; i++) {
    const isOurs = ["username", "ssl", "odbcdriver"].includes(optionKey(names[i]));
    if (!isOurs) properties.setText(names[i], endpoint.properties.get(names[i]));
  }
  if (usesTls(endpoint)) properties.setText(SECURITY_LEVEL, TLS_LEVEL);
  if (settings.options.has("autobalance")) properties.setText("autobalance", settings.options.text("autobalance"));
  const url = `jdbc:IRIS://${hostAndPort(endpoint)}/${endpoint.database}`;
  const install = "start Spark with --packages com.intersystems:intersystems-jdbc:3.10.3";
  return throughJdbc(JDBC_DRIVER, url, endpoint.withLogin(properties), install, settings);
}

function addKeyword(pairs: string[], keyword: string, value: string): void {
  if (value != "") pairs.push(`${keyword}=${odbcValue(value)}`);
}

export function irisOdbc(endpoint: Endpoint, settings: Settings): Json {
  const driver = endpoint.property("odbcDriver") == "" ? ODBC_DRIVER : endpoint.property("odbcDriver");
  const pairs = [`DRIVER={${replaced(driver, "}", "}}")}}`];
  addKeyword(pairs, "SERVER", endpoint.host);
  addKeyword(pairs, "PORT", endpoint.port.toString());
  addKeyword(pairs, "DATABASE", endpoint.database.split("/")[0]);
  addKeyword(pairs, "UID", endpoint.user);
  addKeyword(pairs, "PWD", endpoint.password);
  addKeyword(pairs, "ACCESSTOKEN", endpoint.property("AccessToken"));
  if (usesTls(endpoint)) pairs.push(`Authentication Method=2;Security Level=${TLS_LEVEL}`);
  return throughOdbc(pairs, settings);
}
