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
const SPARK_OPTIONS = ["path", "paths"];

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
  const names = options.others.keys();
  for (let i = 0; i < names.length; i++) {
    if (host.isSpark && SPARK_OPTIONS.includes(names[i])) continue;
    addProperty(names[i], options.others.get(names[i]), endpoint, host);
  }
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

function parseShards(options: Options, host: Host, main: Endpoint | null): Endpoint[] {
  const urls = splitUrls(options.text("shards"));
  const shards: Endpoint[] = [];
  const seen = new Set<string>();
  for (let i = 0; i < urls.length; i++) {
    const shard = endpointFromUrl(urls[i], host);
    if (!shard || failed()) break;
    if (host.isSpark && shard.embeddedSecrets.length > 0) {
      fail(OPTION_INVALID, "a URL in shards has a password, which Spark would show. Use the password option.");
    } else if (seen.has(shard.name)) {
      fail(OPTION_INVALID, `shards lists ${shard.name} twice, which would repeat its rows. List it once.`);
    } else if (i > 0 && shard.dialect !== shards[0].dialect) {
      fail(SHARDS_DIFFER, `${shard.name} and ${shards[0].name} are different kinds of database. Read them apart.`);
    }
    applyOptions(shard, options, host, main);
    seen.add(shard.name);
    shards.push(shard);
  }
  if (urls.length == 0) fail(OPTION_INVALID, "shards lists no URL. Give URLs separated by spaces.");
  return shards;
}

/** The databases to read: the shards if they are listed, else the one at `url`. */
export function parseEndpoints(options: Options, host: Host, warnings: string[]): Endpoint[] {
  if (!options.has("url") && !options.has("shards")) {
    fail(OPTION_MISSING, "no database is given. Set url, as in postgresql://user@host/database or sqlite:PATH.");
    return [];
  }
  const main = options.has("url") ? endpointFromUrl(options.text("url"), host) : null;
  if (failed()) return [];
  if (main) applyOptions(main, options, host, null);
  if (!options.has("shards")) return [main!];

  const shards = parseShards(options, host, main);
  for (let i = 0; i < shards.length; i++) {
    if (!main || shards[i].name == main.name) return shards;
  }
  if (main) warnings.push(`${main.name} is not listed in shards, so its own rows are not read.`);
  return shards;
}
