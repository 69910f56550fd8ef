import { Field } from "../encoding/formats/format";
import { REQUEST_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { ColumnType } from "../kinetica-api/column-type";
import { KeyColumn, SEED } from "./kinetica-key";
import { murmur128 } from "./murmur128";
import { Router, Way } from "./router";

export const SHARD_MAP = "shard-map";
/** What a key's last column may write past its own bytes. */
const SPARE_BYTES = 16;

/** Sends a row to the worker of Kinetica's that owns its shard. Its ways are the shards. */
export class ShardMapRouter extends Router {
  private readonly columns: KeyColumn[] = [];
  private key: ArrayBuffer = new ArrayBuffer(0);

  /** `rule` has the `keys` in the table's order, and in `owners` the target of each shard, separated by commas. */
  constructor(rule: Json, fields: Field[], targets: i32) {
    super();
    const keys = rule.get("keys");
    let bytes = SPARE_BYTES;
    for (let i = 0; i < keys.length; i++) {
      const field = keys.at(i).getInteger("field");
      if (field < 0 || field >= fields.length) continue;
      const column = new KeyColumn(new ColumnType(keys.at(i).getText("type")), fields[field]);
      if (column.fitsField) this.columns.push(column);
      bytes += column.width;
    }
    this.key = new ArrayBuffer(bytes);

    const workers: Way[] = [];
    for (let i = 0; i < targets; i++) workers.push(new Way(i, null));
    const owners = rule.getText("owners").split(",");
    for (let i = 0; i < owners.length; i++) {
      const owner = I32.parseInt(owners[i]);
      if (owner >= 0 && owner < targets) this.ways.push(workers[owner]);
    }
    if (this.columns.length != keys.length || this.ways.length != owners.length) {
      fail(REQUEST_INVALID, "the load's rule is not one that the core gave.");
    }
  }

  protected find(row: i32): Way | null {
    const start = changetype<i32>(this.key);
    let length = 0;
    for (let i = 0; i < this.columns.length; i++) {
      const column = unchecked(this.columns[i]);
      column.put(start + length, row);
      length += column.width;
    }
    const shard = abs(murmur128(start, length, SEED) % this.ways.length);
    return unchecked(this.ways[<i32>shard]);
  }
}
