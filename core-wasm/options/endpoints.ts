import { endpointFromUrl } from "../dialects/registry";
import { OPTION_INVALID, OPTION_MISSING, OPTION_UNKNOWN, SHARDS_DIFFER } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { nearest, quoted } from "../errors/wording";
import { CharCode, isLetter, isSpace } from "../values/characters";
import { Endpoint } from "./endpoint";
import { Host } from "./host";
import { optionKey, optionNames } from "./option-table";
import { Options } from "./options";

/** Spark adds these to a source's options by itself. */
const SPARK_OPTIONS = ["path", "paths", "__partition_columns"];

function addProperty(name: string, value: string, endpoint: Endpoint, host: Host): void {
  const dialect = endpoint.dialect;
  if (!dialect.knowsProperty(name)) {
    const close = nearest(optionKey(name), optionNames().concat(dialect.properties));
    if (close != "" || !host.isSpark) {
      const advice = close != "" ? `Did you mean ${close}?` : "The options are listed in docs/options.md.";
      fail(OPTION_UNKNOWN, `there is no option ${quoted(name)}. ${advice}`);
    }
  }
  endpoint.properties.set(name, value);
}

function applyOptions(endpoint: Endpoint, options: Options, host: Host, main: Endpoint | null): void {
  if (endpoint.user == "") endpoint.user = options.text("user");
  if (endpoint.password == "") endpoint.password = options.text("password");
  if (main && endpoint.user == "") endpoint.user = main.user;
  if (main && endpoint.password == "" && endpoint.user == main.user) endpoint.password = main.password;
  if (endpoint.user == "") endpoint.user = options.defaultUser;
  const isDefaultUser = endpoint.user == options.defaultUser || options.defaultUser == "";
  if (endpoint.password == "" && isDefaultUser) endpoint.password = options.defaultPassword;
  const names = options.others.keys();
  for (let i = 0; i < names.length; i++) {
    if (host.isSpark && SPARK_OPTIONS.includes(names[i])) continue;
    addProperty(names[i], options.others.get(names[i]), endpoint, host);
  }
  endpoint.dialect.applyKineticaOptions(endpoint, options);
  endpoint.dialect.checkEndpoint(endpoint, host);
}

function startsUrl(text: string, start: i32): bool {
  let end = start;
  while (isLetter(text.charCodeAt(end))) end++;
  return end > start && text.charCodeAt(end) == CharCode.Colon;
}

/** Only a space before a scheme separates, so that a file's path can have spaces. */
function splitUrls(text: string): string[] {
  const urls: string[] = [];
  for (let start = 0, i = 1; i <= text.length; i++) {
    if (i < text.length && !(isSpace(text.charCodeAt(i - 1)) && startsUrl(text, i))) continue;
    urls.push(text.substring(start, i).trim());
    start = i;
  }
  return urls.filter((url) => url != "");
}

/** `option` is `shards` or `nodes`. */
export function parseListed(option: string, options: Options, host: Host, main: Endpoint | null): Endpoint[] {
  const urls = splitUrls(options.text(option));
  const listed: Endpoint[] = [];
  const seen = new Set<string>();
  for (let i = 0; i < urls.length; i++) {
    const endpoint = endpointFromUrl(urls[i], host);
    if (!endpoint || failed()) break;
    const first = i > 0 ? listed[0] : main && option == "nodes" ? main : endpoint;
    if (host.isSpark && endpoint.embeddedSecrets.length > 0) {
      fail(OPTION_INVALID, `a URL in ${option} has a password, which Spark would show. Use the password option.`);
    } else if (seen.has(endpoint.name)) {
      fail(OPTION_INVALID, `${option} lists ${endpoint.name} twice. List it once.`);
    } else if (endpoint.dialect !== first.dialect) {
      fail(SHARDS_DIFFER, `${endpoint.name} and ${first.name} are different kinds of database. Use them apart.`);
    }
    applyOptions(endpoint, options, host, main);
    seen.add(endpoint.name);
    listed.push(endpoint);
  }
  if (urls.length == 0) fail(OPTION_INVALID, `${option} lists no URL. Give URLs separated by spaces.`);
  return listed;
}

function urlExample(host: Host): string {
  if (host.speaksIris) return "url or spark.iris.master.url, as in IRIS://host:1972/namespace";
  if (host.speaksKinetica) return "database.url, as in http://host:9191 or postgresql://host/database";
  return "url, as in postgresql://user@host/database or sqlite:PATH";
}

/** The database at `url`. Null if only a list is given. */
export function parseMain(options: Options, host: Host): Endpoint | null {
  if (options.has("shards") && options.has("nodes")) {
    fail(OPTION_INVALID, "shards and nodes are given together. Give shards for parts of a table, or nodes for copies.");
  } else if (!options.has("url") && !options.has("shards") && !options.has("nodes")) {
    fail(OPTION_MISSING, `no database is given. Set ${urlExample(host)}.`);
  }
  const main = options.has("url") ? endpointFromUrl(options.text("url"), host) : null;
  if (main) applyOptions(main, options, host, null);
  return main;
}

/** A database that the request does not list, and another one has named. It is reached as that one is. */
export function endpointLike(origin: Endpoint, name: string, host: Host): Endpoint | null {
  const endpoint = endpointFromUrl(name, host);
  if (!endpoint || endpoint.dialect !== origin.dialect) return null;
  endpoint.user = origin.user;
  endpoint.password = origin.password;
  const names = origin.properties.keys();
  for (let i = 0; i < names.length; i++) {
    if (optionKey(names[i]) == "host" || endpoint.property(names[i]) != "") continue;
    endpoint.properties.set(names[i], origin.properties.get(names[i]));
  }
  return endpoint;
}
