import { Json } from "../json/json";
import { stringifyJson } from "../json/stringify";
import { Endpoint } from "../options/endpoint";
import { retryPauses } from "../options/kinetica-vocabulary";
import { Options } from "../options/options";
import { Settings } from "../options/settings";

/** How those SQLSTATEs start. A refused login is not tried again. */
const SERVER_NOT_REACHED = "08";

const LOGIN_OPTIONS = ["keytab", "principal", "refreshKrb5Config", "connectionProvider"];

/** What Spark's connection providers are told besides the driver's own properties. */
function providerOptions(options: Options): Json {
  const json = Json.object();
  for (let i = 0; i < LOGIN_OPTIONS.length; i++) {
    if (options.has(LOGIN_OPTIONS[i])) json.setText(LOGIN_OPTIONS[i], options.text(LOGIN_OPTIONS[i]));
  }
  return json;
}

/** Connections with the same `key` can stand in for each other. */
function addPool(target: Json, endpoint: Endpoint, settings: Settings): void {
  const options = settings.options;
  const reset = options.has("expires") ? endpoint.dialect.resetConnection(settings) : null;
  if (!reset) return;
  const pool = Json.object()
    .setText("key", `${options.text("queryTimeout")} ${stringifyJson(target)}`)
    .setInteger("seconds", options.count("expires"))
    .setTexts("reset", reset);
  target.set("pool", pool);
}

/** The reply to `connection`. It holds secrets. */
export function connectionTarget(call: Json, settings: Settings): Json {
  const endpoint = settings.endpointNamed(call.getText("endpoint"));
  if (!endpoint) return Json.object();
  const options = settings.options;
  // As in `jdbc`, it is for reading. But it may have chosen the table that a view for INSERT stands for.
  const isUsed =
    options.has("sessionInitStatement") && (!settings.writes || call.get("request").get("write").has("insert"));
  const setup = isUsed ? [options.text("sessionInitStatement")] : new Array<string>();
  const target = endpoint.dialect.connection(endpoint, settings).setTexts("setup", setup);
  if (endpoint.dialect.retriesRequests) target.set("requestRetries", retryPauses(options));
  else if (options.speaksKinetica || options.has("database.retry_count")) {
    target.set("retries", retryPauses(options)).setText("retriedStates", SERVER_NOT_REACHED);
  }
  if (!settings.host.isSpark) return target;
  addPool(target.set("login", providerOptions(options)), endpoint, settings);
  // A provider refuses to work without one.
  const source = (options.text("dbtable") + options.text("table") + options.text("query")).trim();
  target.get("login").setText("dbtable", source == "" ? "none" : source);
  return target;
}
