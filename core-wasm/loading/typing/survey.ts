import { Json } from "../../json/json";
import { Status } from "../../stages/stage";
import { FileLayout } from "../layout";
import { RecordStream } from "../records/record-stream";
import { RowReader } from "../records/row-reader";
import { Expectations } from "./expectations";
import { Observer } from "./observer";

/** The first pass. It sees every value before a type is chosen, and before anything is written. */
export class Survey extends RecordStream {
  private readonly observers: Observer[] = [];
  private faults: i64 = 0;
  /** The first, or one after which the part cannot be read. */
  private fault: Json = Json.object();

  /** With `mostFaults` of -1 it never stops early: a part that was cut within quotes has faults that the file lacks. */
  constructor(
    reader: RowReader,
    private readonly layout: FileLayout,
    private readonly expectations: Expectations,
    private readonly checksDoubles: bool,
    private readonly mostFaults: i32,
  ) {
    super(reader);
  }

  protected take(): Status {
    if (this.reader.fault) return this.takeFault();
    const cells = this.reader.cells;
    if (this.observers.length < cells.length) this.addObservers();
    for (let i = 0; i < cells.length; i++) unchecked(this.observers[i]).observe(unchecked(cells[i]), this.line);
    return Status.NeedsInput;
  }

  protected result(): Json {
    const columns = Json.list();
    this.addObservers();
    for (let i = 0; i < this.observers.length; i++) {
      columns.push(this.observers[i].evidence.toJson().setText("name", this.reader.names[i]));
    }
    return Json.object()
      .setInteger("rows", this.rows)
      .setInteger("emptyRows", this.emptyRows)
      .setInteger("lines", this.line)
      .setInteger("faults", this.faults)
      .set("fault", this.fault)
      .set("clues", this.reader.clues.toJson())
      .setFlag("checksDoubles", this.checksDoubles)
      .set("columns", columns);
  }

  private addObservers(): void {
    const layout = this.layout;
    for (let i = this.observers.length; i < this.reader.names.length; i++) {
      const expected = this.expectations.of(this.reader.names[i], layout);
      this.observers.push(new Observer(expected ? expected.type : null, layout.isJson, this.checksDoubles));
    }
  }

  private takeFault(): Status {
    const fault = this.reader.fault!;
    if (this.faults++ == 0 || fault.isFinal) {
      this.fault = Json.object().setInteger("line", this.line).setText("reason", fault.reason);
      this.fault.setFlag("isFinal", fault.isFinal);
    }
    // The rest may yet show that the file is UTF-8, or in which code page it is.
    const isSettled = this.layout.isEncodingKnown || !this.reader.clues.suggestsCodePage;
    const isHopeless = this.mostFaults >= 0 && this.faults > this.mostFaults && isSettled;
    return fault.isFinal || isHopeless ? Status.Done : Status.NeedsInput;
  }
}
