import { ShardwiseError } from "../../src/errors.js";
import { namesTable, optionKey } from "../../src/preview/edit.js";

const ADDRESS_OPTIONS = ["url", "database.url", "database.jdbcurl", "shards", "nodes"];

/** With another value for such an option, the answers would be those of the wrong table. */
export function namesSource(option: string): boolean {
  return namesTable(option) || ADDRESS_OPTIONS.includes(optionKey(option));
}

export function refuseOtherSource(options: object): void {
  const name = Object.keys(options).find(namesSource);
  if (name === undefined) return;
  const advice = "For another source, run shardwise preview URL SOURCE.";
  throw new ShardwiseError("OPTION_UNSUPPORTED", `"${name}" belongs to the source. ${advice}`);
}
