import { URL_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Endpoint } from "../../options/endpoint";
import { optionKey } from "../../options/option-table";
import { readServerUrl } from "../../options/server-url";
import { lowerCase, splitWords } from "../../values/characters";

const HEAD_PORT = 9191;
/** The JDBC drivers' settings that choose no server, schema or certificate, so that nothing is lost without them. */
const TUNING_SETTINGS = splitWords(`parentset timeout combinepreparequeryandexecute rowsperfetch rowsperinsertion
  fetchsize loglevel disableautodiscovery disablefailover disablemultiheadinsert disablesnappy`);

function readHttpUrl(scheme: string, rest: string, endpoint: Endpoint): void {
  readServerUrl(scheme, rest, scheme == "https" ? 443 : scheme == "http" ? 80 : HEAD_PORT, endpoint);
}

/** The setting is not repeated in the message, as it may be a part of a password. */
function readSetting(setting: string, place: i32, endpoint: Endpoint): void {
  const equals = setting.indexOf("=");
  const name = optionKey(setting.substring(0, max(equals, 0)).trim());
  const value = setting.substring(equals + 1).trim();
  const colon = value.indexOf(":");
  const scheme = lowerCase(value.substring(0, max(colon, 0)));
  if (name == "url" && (scheme == "http" || scheme == "https")) {
    readHttpUrl(scheme, value.substring(colon + 1), endpoint);
  } else if (name == "uid" || name == "user") {
    endpoint.user = value;
  } else if (name == "pwd" || name == "password") {
    endpoint.password = value;
    endpoint.embeddedSecrets.push(value);
  } else if (setting.trim() != "" && !TUNING_SETTINGS.includes(name)) {
    const advice = "It takes URL=http(s)://..., UID and PWD. Give the rest as options, such as ssl.truststore_jks.";
    fail(URL_INVALID, `part ${place + 1} of the JDBC URL is a setting that Shardwise cannot honour. ${advice}`);
  }
}

/** Also reads the JDBC forms: `kinetica://h:9191;UID=u`, `kinetica:URL=http://h:9191` and `simba://h:9292;URL=...`. */
export function readKineticaUrl(scheme: string, rest: string, endpoint: Endpoint): void {
  const semicolon = rest.indexOf(";");
  const hasSettings = !rest.startsWith("//") || (semicolon >= 0 && rest.includes("=", semicolon));
  if (scheme.startsWith("http")) {
    readHttpUrl(scheme, rest, endpoint);
    return;
  }
  const parts = hasSettings || rest.endsWith(";") ? rest.split(";") : [rest];
  const hasAddress = parts[0].startsWith("//");
  if (hasAddress) readHttpUrl("kinetica", parts[0], endpoint);
  // That port is the old SQL server's, which stood beside the head node.
  if (hasAddress && scheme == "simba") readHttpUrl("kinetica", `//${bracketed(endpoint.host)}`, endpoint);
  for (let i = hasAddress ? 1 : 0; i < parts.length; i++) readSetting(parts[i], i, endpoint);
  if (endpoint.name == "") fail(URL_INVALID, `the URL has no address. The form is ${endpoint.dialect.urlForm}.`);
}

function bracketed(host: string): string {
  return host.includes(":") ? `[${host}]` : host;
}
