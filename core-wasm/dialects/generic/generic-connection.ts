import { URL_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { HIDDEN, isSecretName } from "../../errors/secrets";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Settings } from "../../options/settings";
import { CharCode, isLetter, lowerCase, replaced } from "../../values/characters";

const DEFAULT_FETCH_ROWS = 1000;
/** Without these, the drivers of PostgreSQL and MariaDB hold the whole result, or give booleans as text. */
const DEFAULT_KEYWORDS = [
  "UseDeclareFetch=1",
  "Fetch=1000",
  "NO_CACHE=1",
  "FORWARDONLY=1",
  "STREAMRS=1",
  "BoolsAsChar=0",
];
/** Python's library makes room by a column's size, which PostgreSQL's driver makes up for text that has none. */
const NO_ASSUMED_SIZES = ["MaxVarcharSize=0", "MaxLongVarcharSize=0"];

/** Where a value that starts at `start` ends. Braces may hide a separator, and `}}` a brace. */
function valueEnd(text: string, start: i32, separators: string): i32 {
  let end = start;
  if (text.charCodeAt(start) == CharCode.OpenBrace) {
    for (end++; end < text.length && (text.charAt(end) != "}" || text.charAt(end + 1) == "}");) {
      end += text.charAt(end) == "}" ? 2 : 1;
    }
  }
  while (end < text.length && !separators.includes(text.charAt(end))) end++;
  return end;
}

function hideSecretValues(address: string, endpoint: Endpoint, isOdbc: bool): string {
  const pieces: string[] = [];
  let shown = 0;
  for (let equals = address.indexOf("="); equals >= 0; equals = address.indexOf("=", max(equals + 1, shown))) {
    let nameStart = equals;
    while (isLetter(address.charCodeAt(nameStart - 1)) || address.charAt(nameStart - 1) == " ") nameStart--;
    if (!isSecretName(address.substring(nameStart, equals).trim())) continue;
    pieces.push(address.substring(shown, equals + 1) + HIDDEN);
    shown = valueEnd(address, equals + 1, isOdbc || !address.includes("?") ? ";" : "&");
    const secret = address.substring(equals + 1, shown);
    endpoint.embeddedSecrets.push(secret.startsWith("{") ? secret.slice(1, -1) : secret);
  }
  pieces.push(address.substring(shown));
  return pieces.join("");
}

/** `//user:password@host`, and Oracle's `:user/password@host`. */
function hideLogin(address: string, endpoint: Endpoint): string {
  const at = address.lastIndexOf("@");
  const slashes = address.indexOf("//");
  const start = slashes >= 0 && slashes < at ? address.indexOf(":", slashes) : address.indexOf("/");
  if (at < 0 || start < 0 || start > at || address.substring(start, at).includes(";")) return address;
  endpoint.embeddedSecrets.push(address.substring(start + 1, at));
  return address.substring(0, start + 1) + HIDDEN + address.substring(at);
}

/** Only the driver can read the address, so it is kept whole, and shown without what looks secret. */
export function readOpaqueUrl(scheme: string, rest: string, endpoint: Endpoint): void {
  if (rest.trim() == "") fail(URL_INVALID, `the URL has nothing after ${scheme}:. Give the driver's address there.`);
  const isOdbc = scheme == "odbc";
  const shown = hideSecretValues(rest, endpoint, isOdbc);
  endpoint.database = isOdbc ? rest : `jdbc:${rest}`;
  endpoint.name = `${scheme}:${isOdbc ? shown : hideLogin(shown, endpoint)}`;
}

export function odbcValue(value: string): string {
  const isPlain = !value.includes(";") && !value.includes("{") && !value.includes("}") && value == value.trim();
  return isPlain ? value : `{${replaced(value, "}", "}}")}}`;
}

export function fetchRows(settings: Settings): i32 {
  return settings.options.count("fetchsize") > 0 ? settings.options.count("fetchsize") : DEFAULT_FETCH_ROWS;
}

export function throughOdbc(pairs: string[], settings: Settings): Json {
  const target = Json.object()
    .setText("driver", "odbc")
    .setText("connectionString", pairs.join(";"))
    .setInteger("timeoutSeconds", settings.options.count("queryTimeout"));
  return settings.host.isPython ? target.setInteger("longestValue", settings.options.count("odbcValueBytes")) : target;
}

export function odbcConnection(endpoint: Endpoint, settings: Settings): Json {
  const given = endpoint.database;
  const pairs = [given.includes("=") ? (given.endsWith(";") ? given.slice(0, -1) : given) : `DSN=${given}`];
  if (endpoint.user != "") pairs.push(`UID=${odbcValue(endpoint.user)}`);
  if (endpoint.password != "") pairs.push(`PWD=${odbcValue(endpoint.password)}`);
  const keywords = settings.host.isPython ? DEFAULT_KEYWORDS.concat(NO_ASSUMED_SIZES) : DEFAULT_KEYWORDS;
  for (let i = 0; i < keywords.length; i++) {
    const keyword = lowerCase(keywords[i].split("=")[0]);
    if (!lowerCase(`;${given}`).includes(`;${keyword}=`)) pairs.push(keywords[i]);
  }
  return throughOdbc(pairs, settings);
}

/** `install` says how to get the driver. */
export function throughJdbc(
  className: string,
  url: string,
  properties: Json,
  install: string,
  settings: Settings,
): Json {
  const driver = Json.object()
    .setText("className", className)
    .setText("url", url)
    .set("properties", properties)
    .setInteger("fetchSize", fetchRows(settings))
    .setInteger("timeoutSeconds", settings.options.count("queryTimeout"))
    .setFlag("isGeneric", true);
  return Json.object()
    .setText("driver", "jdbc")
    .set("candidates", Json.list().push(driver))
    .setText("install", install);
}

export function jdbcConnection(endpoint: Endpoint, settings: Settings): Json {
  const install = "start Spark with --jars and the database's JDBC driver, and name its class in driver";
  const properties = endpoint.withLogin(endpoint.propertiesJson());
  return throughJdbc(settings.options.text("driver"), endpoint.database, properties, install, settings);
}
