import { Input } from "../encoding/input";
import { Layout } from "../encoding/layout";
import { Values } from "../encoding/values";
import { VALUE_UNREPRESENTABLE } from "../errors/codes";
import { failed } from "../errors/failure";
import { Json } from "../json/json";
import { parseJson } from "../json/parse";
import { FILE_INVALID } from "../loading/codes";
import { DataType, TypeId } from "../types/data-type";
import { failAtRow, rejection } from "./marking";

/** The rows of a marked load that the encoder leaves out. */
export class RowScreen {
  readonly rejected: Json = Json.list();
  private readonly origins: Values = new Values(new DataType(TypeId.Int64));
  private readonly faults: Values = new Values(new DataType(TypeId.Text));
  /** Those of the present batch, by their places in it. */
  private readonly bad: Map<i32, Json> = new Map();

  constructor(private readonly mostRejects: i32) {}

  /** Takes the marks, which start a batch. */
  open(input: Input, rows: i32): void {
    this.bad.clear();
    input.next(this.origins, Layout.parse("int64")!, rows);
    input.next(this.faults, Layout.parse("text")!, rows);
    if (failed() || this.faults.totalSize == 0) return;
    for (let row = 0; row < rows && this.bad.size <= this.mostRejects; row++) {
      const fault = this.faults.isNull(row) ? Json.object() : parseJson(this.faults.text(row));
      if (!fault || !fault.has("code")) continue;
      const code = fault.getText("code") == FILE_INVALID ? FILE_INVALID : VALUE_UNREPRESENTABLE;
      this.refuse(row, fault.getText("column"), fault.getText("reason"), code);
    }
  }

  /** A row's first fault counts. */
  refuse(row: i32, column: string, reason: string, code: string = VALUE_UNREPRESENTABLE): void {
    if (!this.bad.has(row)) this.bad.set(row, rejection(this.origins.integer(row), code, column, reason));
  }

  /** After the batch's last column. It fails at the row that is one too many. */
  settle(): void {
    const rows = this.bad.keys().sort();
    for (let i = 0; i < rows.length && !failed(); i++) {
      const rejected = this.bad.get(rows[i]);
      if (this.rejected.push(rejected).length > this.mostRejects) failAtRow(rejected, this.mostRejects);
    }
  }

  get passesAll(): bool {
    return this.bad.size == 0;
  }

  passes(row: i32): bool {
    return !this.bad.has(row);
  }
}
