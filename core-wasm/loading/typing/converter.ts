import { noteGarbage } from "../../boundary/garbage";
import { Batch, BatchPool } from "../../codecs/batch";
import { ColumnBuilder, ColumnReport } from "../../codecs/column-builder";
import { VALUE_UNREPRESENTABLE } from "../../errors/codes";
import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { stringifyJson } from "../../json/stringify";
import { Status } from "../../stages/stage";
import { DataType, TypeId } from "../../types/data-type";
import { lowerCase } from "../../values/characters";
import { FILE_INVALID } from "../codes";
import { FileOptions } from "../file-options";
import { Cell } from "../records/cell";
import { RecordStream } from "../records/record-stream";
import { RowReader } from "../records/row-reader";
import { Reading } from "./reading";
import { ValueReader } from "./value-reader";

/** Batches of so many bytes stay in the processor's cache while they are encoded. */
const BATCH_BYTES = 512 * 1024;
const LONGEST_SHOWN = 200;
const USUAL_NULLS = ["na", "n/a", "#n/a", "null", "\\n", "none", "nil", "-"];
const NO_CELL = new Cell();

function builderOf(type: DataType): ColumnBuilder {
  return new ColumnBuilder(type, new ColumnReport("", "", false));
}

/** The second pass. Its batches have the load's columns, and then the two marks of each row (rejects/marking.ts). */
export class Converter extends RecordStream {
  private readonly pool: BatchPool = new BatchPool(BATCH_BYTES);
  private readonly values: ValueReader[] = [];
  private readonly cells: Cell[] = [];
  private readonly origins: ColumnBuilder = builderOf(new DataType(TypeId.Int64));
  private readonly faults: ColumnBuilder = builderOf(new DataType(TypeId.Text));
  private batch: Batch | null = null;
  private isBatchOut: bool = false;

  constructor(
    reader: RowReader,
    private readonly rowsBefore: i64,
    private readonly options: FileOptions,
  ) {
    super(reader);
  }

  /** `places` says for each of the `columns` which of the reader's it is, or has -1. */
  open(columns: Json, places: Json, isJson: bool): Converter {
    const builders: ColumnBuilder[] = [];
    for (let i = 0; i < columns.length; i++) {
      const reading = Reading.fromJson(columns.at(i));
      const place = I32.parseInt(places.at(i).scalar);
      builders.push(builderOf(reading.type));
      this.values.push(new ValueReader(reading, builders[i], isJson));
      this.cells.push(place >= 0 && place < this.reader.cells.length ? this.reader.cells[place] : NO_CELL);
    }
    this.batch = this.pool.add(builders.concat([this.origins, this.faults]));
    return this;
  }

  describeBatch(): i32 {
    return this.batch!.describe(this.batch!.columns.length);
  }

  protected resume(): void {
    if (this.isBatchOut) this.batch!.clear();
    this.isBatchOut = false;
  }

  protected take(): Status {
    const batch = this.batch!;
    const row = batch.rows;
    const fault = this.reader.fault;
    batch.reserve(1);
    store<i64>(this.origins.values + (row << 3), this.rowsBefore + this.rows);
    let mark = fault ? this.markOf(FILE_INVALID, fault.column, fault.reason) : "";
    for (let i = 0; i < this.values.length; i++) {
      const value = unchecked(this.values[i]);
      const cell = mark.length > 0 ? NO_CELL : unchecked(this.cells[i]);
      const reason = value.put(row, cell);
      if (reason.length == 0) continue;
      value.builder.putNull(row);
      mark = this.markOfValue(value.reading, cell, reason);
    }
    this.putMark(row, mark);
    this.isBatchOut = batch.keep(1, this.recordEnd - this.recordStart + mark.length * 3);
    return this.isBatchOut ? Status.BatchReady : Status.NeedsInput;
  }

  protected finish(): Status {
    this.isBatchOut = this.batch!.rows > 0;
    return this.isBatchOut ? Status.BatchReady : Status.Done;
  }

  protected result(): Json {
    this.pool.free();
    return Json.object();
  }

  private markOfValue(reading: Reading, cell: Cell, reason: string): string {
    const text = String.UTF8.decodeUnsafe(cell.start, min(cell.length, LONGEST_SHOWN));
    const problem = `column ${quoted(reading.name)} is ${reading.typeName}, and cannot hold ${quoted(text)}: ${reason}`;
    const isNull = USUAL_NULLS.includes(lowerCase(text));
    const advice = isNull
      ? `If it stands for NULL, set ${this.options.nameOf("nullValue")}=${text}.`
      : "Mend the value.";
    return this.markOf(VALUE_UNREPRESENTABLE, reading.name, `${problem}. ${advice}`);
  }

  private markOf(code: string, column: string, reason: string): string {
    noteGarbage();
    return stringifyJson(Json.object().setText("code", code).setText("column", column).setText("reason", reason));
  }

  private putMark(row: i32, mark: string): void {
    if (mark.length == 0) {
      this.faults.putNull(row);
      return;
    }
    const bytes = String.UTF8.encode(mark);
    this.faults.putBytes(row, changetype<i32>(bytes), bytes.byteLength);
  }
}
