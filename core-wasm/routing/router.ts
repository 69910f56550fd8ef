import { Field } from "../encoding/formats/format";
import { shown } from "../encoding/passes/pass";
import { CONSTRAINT_VIOLATED, REQUEST_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { shortened } from "../errors/wording";
import { Json } from "../json/json";
import { Datum, Key } from "./key";
import { combineHashes } from "./postgres-hash";
import { HASH, LIST, MURMUR, RANGE } from "./rule";
import { addToShardHash } from "./shard-hash";

/** A branch of a rule. A list has one for each of its values. */
@final
export class Way {
  /** A list's value is the lower bound of its way. */
  lower: Datum[] = [];
  upper: Datum[] = [];

  constructor(
    readonly shard: i32,
    readonly next: Router | null,
  ) {}
}

/** Picks the shard of each row of the encoder's current batch. */
export abstract class Router {
  protected readonly keys: Key[] = [];
  protected readonly ways: Way[] = [];
  protected fallback: Way | null = null;

  /** `rule` is a Rule's JSON, whose shards are below `shards`. */
  static of(rule: Json, fields: Field[], shards: i32): Router {
    const method = rule.getText("method");
    let router: Router = new SpreadRouter();
    if (method == HASH || method == MURMUR) router = new HashRouter(method == MURMUR);
    if (method == LIST) router = new ListRouter();
    if (method == RANGE) router = new RangeRouter();
    const keys = rule.get("keys");
    const branches = rule.get("branches");
    let isValid = keys.length > 0 || method != LIST;
    for (let i = 0; i < keys.length && isValid; i++) {
      const column = keys.at(i).getInteger("column");
      isValid = column >= 0 && column < fields.length;
      if (!isValid) break;
      const key = new Key(keys.at(i), fields[column]);
      isValid = key.field.values.child === null && (method == MURMUR || key.field.canBeRead(key.isBytes));
      router.keys.push(key);
    }
    for (let i = 0; i < branches.length && isValid; i++) {
      const branch = branches.at(i);
      const next = branch.has("rule") ? Router.of(branch.get("rule"), fields, shards) : null;
      const way = new Way(branch.getInteger("shard"), next);
      isValid = way.shard >= 0 && way.shard < shards;
      if (branch.get("bound").getFlag("isDefault")) router.fallback = way;
      else router.add(branch.get("bound"), way);
    }
    if (!isValid) fail(REQUEST_INVALID, "the load's rule is not one that the core gave.");
    router.ready();
    return router;
  }

  /** Gives -1, and fails, for a row that no shard takes. */
  shardOf(row: i32, table: string): i32 {
    let way = this.find(row);
    if (!way) way = this.fallback;
    if (!way) return this.refuse(row, table);
    const next = way.next;
    return next ? next.shardOf(row, table) : way.shard;
  }

  protected abstract find(row: i32): Way | null;

  protected add(_bound: Json, way: Way): void {
    this.ways.push(way);
  }

  protected ready(): void {}

  private refuse(row: i32, table: string): i32 {
    if (failed()) return -1;
    const parts: string[] = [];
    for (let i = 0; i < this.keys.length; i++) {
      parts.push(`${shortened(this.keys[i].name)} = ${shown(this.keys[i].field.values, row)}`);
    }
    fail(
      CONSTRAINT_VIOLATED,
      `no partition of ${table} takes a row with ${parts.join(", ")}. Add one, or mend the row.`,
    );
    return -1;
  }
}

/** Deals rows out in turn. */
class SpreadRouter extends Router {
  private turn: i32 = -1;

  protected find(_row: i32): Way | null {
    if (this.ways.length == 0) return null;
    this.turn = this.turn + 1 == this.ways.length ? 0 : this.turn + 1;
    return unchecked(this.ways[this.turn]);
  }
}

class HashRouter extends Router {
  /** Partitions may have different moduli. Each modulus has its ways by their remainders. */
  private readonly moduli: u64[] = [];
  private readonly byRemainder: Map<u32, Way>[] = [];

  constructor(private readonly isOwnHash: bool) {
    super();
  }

  protected add(bound: Json, way: Way): void {
    const modulus = <u64>max(bound.getInteger("modulus"), 1);
    if (!this.moduli.includes(modulus)) {
      this.moduli.push(modulus);
      this.byRemainder.push(new Map<u32, Way>());
    }
    this.byRemainder[this.moduli.indexOf(modulus)].set(bound.getInteger("remainder"), way);
  }

  protected find(row: i32): Way | null {
    const hash = this.hashOf(row);
    for (let i = 0; i < this.moduli.length; i++) {
      const remainder = <u32>(hash % unchecked(this.moduli[i]));
      const ways = unchecked(this.byRemainder[i]);
      if (ways.has(remainder)) return ways.get(remainder);
    }
    return null;
  }

  private hashOf(row: i32): u64 {
    let hash: u64 = 0;
    for (let i = 0; i < this.keys.length; i++) {
      const key = unchecked(this.keys[i]);
      if (key.isNull(row)) continue;
      hash = this.isOwnHash ? <u64>addToShardHash(key.field, row, <u32>hash) : combineHashes(hash, key.hash(row));
    }
    return hash;
  }
}

/** Keeps its ways in the order of their lower bounds. */
abstract class OrderedRouter extends Router {
  protected ready(): void {
    this.ways.sort((left, right) => {
      let order = 0;
      for (let i = 0; i < left.lower.length && order == 0; i++) order = left.lower[i].compare(right.lower[i]);
      return order;
    });
  }

  protected compare(row: i32, bound: Datum[]): i32 {
    let order = 0;
    for (let i = 0; i < bound.length && order == 0; i++)
      order = unchecked(this.keys[i]).compare(row, unchecked(bound[i]));
    return order;
  }

  /** The last way whose lower bound is not above the row. */
  protected floor(row: i32): Way | null {
    let low = 0;
    for (let high = this.ways.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.compare(row, unchecked(this.ways[middle]).lower) >= 0) low = middle + 1;
      else high = middle;
    }
    return low > 0 ? unchecked(this.ways[low - 1]) : null;
  }
}

class ListRouter extends OrderedRouter {
  private forNull: Way | null = null;

  protected add(bound: Json, branch: Way): void {
    const values = bound.get("values");
    for (let i = 0; i < values.length; i++) {
      const way = new Way(branch.shard, branch.next);
      way.lower.push(new Datum(values.at(i), this.keys[0].isBytes));
      if (values.at(i).isNull) this.forNull = way;
      else this.ways.push(way);
    }
  }

  protected find(row: i32): Way | null {
    if (this.keys[0].isNull(row)) return this.forNull;
    const way = this.floor(row);
    return way && this.compare(row, way.lower) == 0 ? way : null;
  }
}

class RangeRouter extends OrderedRouter {
  protected add(bound: Json, way: Way): void {
    for (let i = 0; i < this.keys.length; i++) {
      way.lower.push(new Datum(bound.get("from").at(i), this.keys[i].isBytes));
      way.upper.push(new Datum(bound.get("to").at(i), this.keys[i].isBytes));
    }
    this.ways.push(way);
  }

  /** A NULL in any column of the key is in no range. */
  protected find(row: i32): Way | null {
    for (let i = 0; i < this.keys.length; i++) {
      if (unchecked(this.keys[i]).isNull(row)) return null;
    }
    const way = this.floor(row);
    return way && this.compare(row, way.upper) < 0 ? way : null;
  }
}
