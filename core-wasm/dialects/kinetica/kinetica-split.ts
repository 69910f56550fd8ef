import { quoted } from "../../errors/wording";
import { Table } from "../../planning/relation";
import { Slice, Split } from "../../splitting/split";
import { Column } from "../../types/column";

/** A key has many values, and so gives even parts. Null if no column is of a type that is known to hash. */
export function hashedColumn(table: Table): Column | null {
  let best: Column | null = null;
  let bestRank = 0;
  for (let i = 0; i < table.columns.length; i++) {
    const column = table.columns[i];
    const type = column.asStored.type;
    if (!type.isInteger && !column.ownEqualityIsWider) continue;
    const rank = (column.leadsPrimaryKey ? 32 : 0) + (column.indexed ? 16 : 0) + (type.isInteger ? type.width : 3);
    if (rank <= bestRank) continue;
    best = column;
    bestRank = rank;
  }
  return best;
}

/** HASH may be negative. What it makes of NULL is left out of it: NULL goes with the first part. */
export function splitByHash(column: Column, count: i32): Split {
  const key = column.reference;
  const split = new Split("hash", `even parts of the values of ${quoted(column.name)}`);
  for (let i = 0; i < count; i++) {
    const test = `ABS(MOD(HASH(${key}), ${count})) = ${i}`;
    const slice = new Slice(1.0 / count);
    if (!column.nullable) slice.restriction = test;
    else slice.restriction = i == 0 ? `(${test} OR ${key} IS NULL)` : `${test} AND ${key} IS NOT NULL`;
    split.slices.push(slice);
  }
  return split;
}
