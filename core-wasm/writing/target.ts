import { Json, JSON_NULL } from "../json/json";
import { Slot } from "./slot";

export const HAS_PARTITIONS = "it has partitions";

/** The table that is written to, which need not exist yet. */
export class Target {
  exists: bool = false;
  isView: bool = false;
  /** Whether it has partitions on other servers. */
  isSharded: bool = false;
  /** It is none of the `slots`, as no data is written to it. */
  systemKey: Slot | null = null;
  /** Whether it can take back what a failed transaction did. */
  isTransactional: bool = true;
  /** Whether the server spreads it over shards, and does not promise that a transaction spans them. */
  mayCommitInParts: bool = false;
  /** Whether the database's bulk route can load it, or only a table from which it is filled. */
  takesBulkLoad: bool = true;
  readonly slots: Slot[] = [];
  /** The other tables whose foreign keys lead to it, the nearest first. Looked up for an overwrite. */
  referrers: string[] = [];
  refersToItself: bool = false;
  /** Whether views depend on it, in a database that then refuses to drop it. */
  hasViews: bool = false;
  /** What would be lost with it that is too grave for a warning, as in "it has partitions". Usually "". */
  whySpecial: string = "";
  /** The catalog's row about it, for the dialect's own later use. */
  facts: Json = JSON_NULL;

  constructor(
    /** Its quoted schema and a dot, or "". */
    readonly prefix: string,
    /** Its quoted name within that. */
    readonly bareName: string,
    /** The same without quotes. */
    readonly name: string,
  ) {}

  get reference(): string {
    return this.prefix + this.bareName;
  }
}
