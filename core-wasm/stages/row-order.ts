import { Batch } from "../codecs/batch";
import { Json } from "../json/json";
import { compareCells } from "./cells";

/** An order of rows, whose keys are a batch's last columns. */
export class RowOrder {
  private readonly descending: bool[] = [];
  private readonly nullsFirst: bool[] = [];

  constructor(keys: Json) {
    for (let i = 0; i < keys.length; i++) {
      this.descending.push(keys.at(i).getFlag("descending"));
      this.nullsFirst.push(keys.at(i).getFlag("nullsFirst"));
    }
  }

  compare(left: Batch, leftRow: i32, right: Batch, rightRow: i32): i32 {
    const first = left.columns.length - this.descending.length;
    for (let i = 0; i < this.descending.length; i++) {
      const leftColumn = left.columns[first + i];
      const rightColumn = right.columns[first + i];
      const nulls = <i32>leftColumn.isNull(leftRow) - <i32>rightColumn.isNull(rightRow);
      if (nulls != 0) return this.nullsFirst[i] ? -nulls : nulls;
      const order = leftColumn.isNull(leftRow) ? 0 : compareCells(leftColumn, leftRow, rightColumn, rightRow);
      if (order != 0) return this.descending[i] ? -order : order;
    }
    return 0;
  }
}
