import { MOST_PAGE_BYTES } from "../../codecs/kinetica/page-decoder";
import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Options } from "../../options/options";
import { hostAndPort, percentEncode } from "../../options/server-url";
import { Settings } from "../../options/settings";
import { toBase64 } from "../../values/bytes";
import { lowerCase } from "../../values/characters";

const TRUST_STORE = "ssl.truststore_jks";
const KEY_STORE = "ssl.keystore_p12";
/** What a proxy answers while the server behind it is away. */
const PASSING_STATUSES = [502, 503, 504];
/** The server drops what a scan has left by itself, in time. */
const CLEANUP_MILLISECONDS = 2000;

function namesStore(options: Options): bool {
  return options.has(TRUST_STORE) || options.has(KEY_STORE);
}

/** A `kinetica://` URL leaves it open, and so anything that is said about TLS asks for it. */
export function usesTls(endpoint: Endpoint, options: Options): bool {
  if (!endpoint.name.startsWith("kinetica:")) return endpoint.name.startsWith("https:");
  const ssl = lowerCase(endpoint.property("ssl"));
  return ssl == "true" || namesStore(options) || (ssl == "" && options.flag("ssl.bypass_cert_check"));
}

export function checkKineticaTls(endpoint: Endpoint, options: Options): void {
  const ssl = lowerCase(endpoint.property("ssl"));
  const isAsked = ssl == "true" || namesStore(options);
  if (endpoint.property("sslmode") != "" || endpoint.property("sslrootcert") != "") {
    fail(OPTION_INVALID, `Kinetica has no sslmode or sslrootcert. Give an https:// URL, and ${TRUST_STORE}.`);
  } else if (ssl != "" && ssl != "true" && ssl != "false") {
    fail(OPTION_INVALID, "ssl is neither true nor false. Give one of them, or an https:// URL.");
  } else if (isAsked && (ssl == "false" || !usesTls(endpoint, options))) {
    fail(OPTION_INVALID, `an option asks for TLS, and ${endpoint.name} has none. Give an https:// URL.`);
  }
}

/** The head node's address, to which a request's path is added. */
export function headUrl(endpoint: Endpoint, options: Options): string {
  const segments = endpoint.database.split("/").filter((segment) => segment != "");
  const path = segments.map<string>((segment) => `/${percentEncode(segment)}`).join("");
  return `${usesTls(endpoint, options) ? "https" : "http"}://${hostAndPort(endpoint)}${path}`;
}

export function kineticaConnection(endpoint: Endpoint, settings: Settings): Json {
  const options = settings.options;
  const headers = Json.object();
  if (endpoint.user != "" || endpoint.password != "") {
    headers.setText("Authorization", `Basic ${toBase64(String.UTF8.encode(`${endpoint.user}:${endpoint.password}`))}`);
  }
  const tls = Json.object()
    .setFlag("checks", !options.flag("ssl.bypass_cert_check"))
    .setText("trustStore", options.text(TRUST_STORE).trim())
    .setText("trustStorePassword", options.text("ssl.truststore_password"))
    .setText("keyStore", options.text(KEY_STORE).trim())
    .setText("keyStorePassword", options.text("ssl.keystore_password"));
  const statuses = Json.list();
  for (let i = 0; i < PASSING_STATUSES.length; i++) statuses.push(Json.integer(PASSING_STATUSES[i]));
  return Json.object()
    .setText("driver", "kinetica")
    .setText("url", headUrl(endpoint, options))
    .set("headers", headers)
    .set("tls", tls)
    .set("passingStatuses", statuses)
    .setInteger("mostResponseBytes", MOST_PAGE_BYTES)
    .setInteger("cleanupMilliseconds", CLEANUP_MILLISECONDS)
    .setInteger("connectMilliseconds", options.count("database.timeout_ms"))
    .setInteger("answerMilliseconds", <i64>options.count("queryTimeout") * 1000);
}
