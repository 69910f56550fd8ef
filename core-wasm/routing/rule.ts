import { Json } from "../json/json";

/** PostgreSQL's three ways to partition. */
export const HASH = "hash";
export const LIST = "list";
export const RANGE = "range";
/** Shardwise's own hash, for a list of shards. */
export const MURMUR = "murmur3";
/** Any shard will do. */
export const SPREAD = "spread";

/** How a value of a key is hashed and compared. */
export const INTEGER = "integer";
export const FLOAT = "float";
export const DAYS = "days";
export const MICROS = "micros";
export const BYTES = "bytes";
/** Text whose trailing spaces do not count. */
export const PADDED = "padded";
export const UUID = "uuid";

export class RuleKey {
  constructor(
    readonly column: string,
    readonly kind: string = "",
  ) {}
}

/** One way out of a rule: to a shard, or on to another rule. */
export class Branch {
  shard: i32 = -1;
  rule: Rule | null = null;

  /**
   * `bound` has `modulus` and `remainder`; `values`; `from` and `to`; or `isDefault`. A value is null, the text of an
   * integer, bytes in hexadecimal, or `{"beyond": -1 or 1}` for the ends of a range.
   */
  constructor(readonly bound: Json) {}
}

/** Says which shard a row belongs to. */
export class Rule {
  readonly keys: RuleKey[] = [];
  readonly branches: Branch[] = [];

  constructor(readonly method: string) {}

  /** Shard `n` of `count` takes the remainder `n`. */
  static evenly(method: string, count: i32): Rule {
    const rule = new Rule(method);
    for (let i = 0; i < count; i++) {
      rule.branches.push(new Branch(Json.object().setInteger("modulus", count).setInteger("remainder", i)));
      rule.branches[i].shard = i;
    }
    return rule;
  }

  /** Its own keys, and those of the rules under it. */
  allKeys(into: RuleKey[] = []): RuleKey[] {
    for (let i = 0; i < this.keys.length; i++) into.push(this.keys[i]);
    for (let i = 0; i < this.branches.length; i++) {
      if (this.branches[i].rule) this.branches[i].rule!.allKeys(into);
    }
    return into;
  }

  get columns(): string[] {
    const keys = this.allKeys();
    const names = new Set<string>();
    for (let i = 0; i < keys.length; i++) names.add(keys[i].column);
    return names.values();
  }

  /** For the router. `columns` are those that are loaded. */
  toJson(columns: string[]): Json {
    const keys = Json.list();
    for (let i = 0; i < this.keys.length; i++) {
      const key = this.keys[i];
      keys.push(
        Json.object()
          .setText("name", key.column)
          .setInteger("column", columns.indexOf(key.column))
          .setText("kind", key.kind),
      );
    }
    const branches = Json.list();
    for (let i = 0; i < this.branches.length; i++) {
      const branch = this.branches[i];
      const json = Json.object().set("bound", branch.bound);
      branches.push(
        branch.rule ? json.set("rule", branch.rule!.toJson(columns)) : json.setInteger("shard", branch.shard),
      );
    }
    return Json.object().setText("method", this.method).set("keys", keys).set("branches", branches);
  }
}
