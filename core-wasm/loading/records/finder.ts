import { noteGarbage } from "../../boundary/garbage";
import { Json, JSON_NULL } from "../../json/json";
import { Status } from "../../stages/stage";
import { isUtf8 } from "../../values/bytes";
import { FileLayout } from "../layout";
import { Cell, CellKind } from "./cell";
import { RecordStream } from "./record-stream";
import { RowReader } from "./row-reader";

/** A byte that is not UTF-8 is shown as the character with its number. */
function textOf(cell: Cell): string {
  if (isUtf8(cell.start, cell.length)) return cell.text;
  const codes = new Array<i32>(cell.length);
  for (let i = 0; i < cell.length; i++) codes[i] = load<u8>(cell.start + i);
  return String.fromCharCodes(codes);
}

/** Finds the lines and the values of the rows that a write knows only by their numbers. */
export class Finder extends RecordStream {
  private readonly found: Json = Json.list();
  private readonly cell: Cell = new Cell();

  /** `origins` ascend. `part` is one that the plan gave. */
  constructor(
    reader: RowReader,
    private readonly layout: FileLayout,
    private readonly part: Json,
    private readonly origins: i64[],
    private readonly rowsBefore: i64,
  ) {
    super(reader);
  }

  protected take(): Status {
    const wanted = this.found.length;
    if (wanted == this.origins.length) return Status.Done;
    if (this.origins[wanted] != this.rowsBefore + this.rows) return Status.NeedsInput;
    noteGarbage();
    const row = Json.object()
      .setText("origin", this.origins[wanted].toString())
      .setText("file", this.layout.name)
      .setInteger("line", I64.parseInt(this.part.getText("linesBefore")) + this.line);
    this.found.push(row.set("values", this.values()));
    return Status.NeedsInput;
  }

  protected result(): Json {
    return Json.object().set("found", this.found);
  }

  /** A list for CSV, and an object for JSON. Of a line that is not JSON, its text. */
  private values(): Json {
    const values = Json.list();
    const cell = this.cell;
    for (let place = this.recordStart; place < this.recordEnd;) {
      place = cell.read(place);
      if (cell.kind == CellKind.Fault && place < this.recordEnd) {
        cell.read(place);
        return Json.text(textOf(cell));
      }
      const isNull = cell.isNull || (cell.kind == CellKind.Bare && cell.length == 0);
      if (cell.kind != CellKind.Fault) values.push(isNull ? JSON_NULL : Json.text(textOf(cell)));
    }
    if (!this.layout.isJson) return values;
    const members = Json.object();
    for (let i = 0; i < values.length; i += 2) {
      let key = values.at(i).scalar;
      if (members.keys().includes(key)) key += "_";
      while (members.keys().includes(key)) key += (i / 2 + 1).toString();
      members.set(key, values.at(i + 1));
    }
    return members;
  }
}
