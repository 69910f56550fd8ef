import { OPTION_INVALID } from "../../errors/codes";
import { fail, failed, takeFailure } from "../../errors/failure";
import { listed, quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { compilePattern } from "../../locality/compile-pattern";
import { Matcher } from "../../locality/matcher";
import { PatternParser } from "../../locality/parse-pattern";
import { RuleText } from "../../locality/rule-text";
import { Inquiry, Question } from "../../planning/inquiry";
import { PROPERTIES, SHARD_MAP } from "../../kinetica-api/exchange";
import { usesTls } from "./kinetica-connection";

const ADDRESS_OPTION = "ingester.ip_regex";
const LONGEST_PATTERN = 1000;

/** It must match all of a worker's host. Null if the call has failed. */
function addressMatcher(pattern: string): Matcher | null {
  const whole = `^(?:${pattern == "" ? ".*" : pattern})$`;
  const parser = new PatternParser(new RuleText(whole, 0, min(whole.length, LONGEST_PATTERN)));
  const steps = compilePattern(parser.parse());
  if (!takeFailure()) return new Matcher(steps, parser.groupCount);
  fail(OPTION_INVALID, `${ADDRESS_OPTION} is ${quoted(pattern)}. Give a regular expression, such as 172\\..*`);
  return null;
}

function hostOf(url: string): string {
  const authority = url.substring(url.indexOf("//") + 2).split("/")[0];
  return authority.startsWith("[") ? authority.substring(1, authority.indexOf("]")) : authority.split(":")[0];
}

/** The server's properties, or no rows if this user may not see them. Null while it waits. */
export function askProperties(inquiry: Inquiry): Json | null {
  return inquiry.ask(inquiry.endpoint, new Question("properties", "").ofKind(PROPERTIES).mayFail());
}

/** The workers that take rows themselves. */
export class Workers {
  readonly urls: string[] = [];
  /** For each shard, the place of its owner in `urls`. */
  readonly owners: i32[] = [];
  /** Why rows must go through the head node, or "". */
  whyUnused: string = "";
  private readonly placeOfRank: Map<i32, i32> = new Map();

  /** Null while it waits, or after a failure. */
  static find(inquiry: Inquiry, needsMap: bool): Workers | null {
    const properties = askProperties(inquiry);
    if (!properties) return null;
    const workers = new Workers();
    workers.readAddresses(properties.at(0), inquiry);
    if (failed()) return null;
    if (workers.whyUnused != "" || !needsMap) return workers;
    const map = inquiry.ask(inquiry.endpoint, new Question("shardMap", "").ofKind(SHARD_MAP).mayFail());
    if (!map) return null;
    workers.readOwners(map.at(0).getText("ranks").split(","));
    return workers;
  }

  /** The first rank is the head, and one that was removed has no address. */
  private readAddresses(properties: Json, inquiry: Inquiry): void {
    const options = inquiry.settings.options;
    const matcher = addressMatcher(options.text(ADDRESS_OPTION).trim());
    const ranks = properties.getFlag("has_workers") ? properties.getText("worker_urls").split(";") : [""];
    for (let rank = 1; rank < ranks.length && matcher; rank++) {
      if (ranks[rank].trim() != "") this.addRank(rank, ranks[rank].split(","), matcher);
    }
    if (this.urls.length == 0) {
      this.whyUnused = "the server names no workers that take rows";
    } else if (usesTls(inquiry.endpoint, options) && this.urls.some((url) => !url.startsWith("https://"))) {
      this.whyUnused = "a worker has no TLS, and would get the login in the clear";
    }
  }

  private addRank(rank: i32, addresses: string[], matcher: Matcher): void {
    for (let i = 0; i < addresses.length; i++) {
      const url = addresses[i].trim();
      const isHttp = url.startsWith("http://") || url.startsWith("https://");
      if (!isHttp || !matcher.find(hostOf(url))) continue;
      this.placeOfRank.set(rank, this.urls.length);
      this.urls.push(url.endsWith("/") ? url.slice(0, -1) : url);
      return;
    }
    const problem = `${ADDRESS_OPTION} matches no address of worker ${rank}, which has ${listed(addresses)}`;
    fail(OPTION_INVALID, `${problem}. It must match the whole of a host.`);
  }

  private readOwners(ranks: string[]): void {
    for (let i = 0; i < ranks.length; i++) {
      const rank = I32.parseInt(ranks[i]);
      if (this.placeOfRank.has(rank)) this.owners.push(this.placeOfRank.get(rank));
    }
    if (ranks.length == 0 || this.owners.length != ranks.length) {
      this.whyUnused = "the server's map of shards is hidden, or names a worker that has no address";
    }
  }
}
