import { noteGarbage } from "../../boundary/garbage";
import { counted, quoted, shortened, withCommas } from "../../errors/wording";
import { isUtf8 } from "../../values/bytes";
import { FileOptions } from "../file-options";
import { FileLayout } from "../layout";
import { MOST_COLUMNS } from "../sniffing/delimited";
import { EncodingClues } from "../sniffing/encoding";
import { Cell, CellKind, Fault } from "./cell";

/** Puts the cells of a record, as a host's parser gave them, under their columns. */
export class RowReader {
  readonly names: string[] = [];
  /** In the order of `names`. */
  readonly cells: Cell[] = [];
  fault: Fault | null = null;
  readonly clues: EncodingClues = new EncodingClues();
  private readonly keys: ArrayBuffer[] = [];
  private readonly places: Map<string, i32> = new Map();
  private readonly constants: ArrayBuffer[] = [];
  private readonly spare: Cell = new Cell();
  private readonly nullValue: ArrayBuffer | null;
  private readonly skipsEmptyRows: bool;
  private readonly isJson: bool;
  /** Counts the records, so that a key can be seen to come twice in one. */
  private turn: i32 = 0;
  private readonly turns: i32[] = [];

  constructor(
    private readonly layout: FileLayout,
    private readonly options: FileOptions,
  ) {
    this.nullValue = options.has("nullValue") ? String.UTF8.encode(options.text("nullValue")) : null;
    this.skipsEmptyRows = options.flag("skipEmptyRows");
    this.isJson = layout.isJson;
  }

  /** The folders' columns come after the file's own, unless those are not known yet. */
  open(names: string[]): RowReader {
    for (let i = 0; i < names.length; i++) this.addColumn(names[i]);
    const given = this.layout.constants.keys();
    for (let i = 0; i < given.length; i++) {
      if (!this.places.has(given[i])) this.addColumn(given[i]);
      this.constants.push(String.UTF8.encode(this.layout.constants.valueAt(i).scalar));
    }
    return this;
  }

  /** Gives false for an empty row. */
  read(start: i32, end: i32): bool {
    this.fault = null;
    if (this.isJson) this.readPairs(start, end);
    else if (!this.readFields(start, end)) return false;
    for (let i = 0; i < this.constants.length; i++) this.putConstant(i);
    return true;
  }

  private addColumn(name: string): i32 {
    this.places.set(name, this.names.length);
    this.keys.push(String.UTF8.encode(name));
    this.cells.push(new Cell());
    this.turns.push(0);
    return this.names.push(name) - 1;
  }

  private putConstant(index: i32): void {
    const name = this.layout.constants.keys()[index];
    const place = this.places.get(name);
    if (this.isJson ? this.turns[place] == this.turn : place < this.layout.names.length) return;
    const cell = this.cells[place];
    cell.start = changetype<i32>(this.constants[index]);
    cell.length = this.constants[index].byteLength;
    cell.kind = cell.length == 0 ? CellKind.Null : CellKind.Bare;
  }

  private readFields(start: i32, end: i32): bool {
    const width = this.layout.names.length;
    let count = 0;
    let filled = 0;
    let isQuoted = false;
    const isPlain = !this.layout.trims && !this.nullValue;
    for (let place = start; place < end; count++) {
      const cell = count < width ? unchecked(this.cells[count]) : this.spare;
      place = cell.read(place);
      if (cell.kind == CellKind.Fault) return this.parserFault(cell.text, count < width ? this.names[count] : "");
      if ((filled == 0 || count >= width) && !cell.isBlank) filled = count + 1;
      isQuoted = cell.kind == CellKind.Quoted;
      if (count >= width) continue;
      if (!isPlain || cell.length == 0 || !cell.isAscii) this.settle(cell, count);
    }
    const isEmpty = filled == 0 && !(count == 1 && isQuoted);
    if (isEmpty && (this.skipsEmptyRows || count != width)) return false;
    const isSpare = count > width && filled <= width && this.layout.hasSpareDelimiters;
    if (count != width && !isSpare) this.miscount(count, width);
    return true;
  }

  private settle(cell: Cell, column: i32): void {
    if (this.layout.trims && cell.kind == CellKind.Bare) {
      cell.trim();
      cell.unquote();
    }
    const nullValue = this.nullValue;
    const isBare = cell.kind == CellKind.Bare;
    if (cell.length == 0 && isBare) cell.kind = CellKind.Null;
    if (nullValue && (isBare || this.isJson || cell.length == 0) && cell.equals(nullValue)) cell.kind = CellKind.Null;
    if (this.clues.look(cell.start, cell.length)) return;
    const advice = `Mend it, or set ${this.options.nameOf("encoding")} if the whole file has another.`;
    this.faultIn(this.names[column], `is not UTF-8. ${advice}`);
  }

  private readPairs(start: i32, end: i32): void {
    const key = this.spare;
    this.turn++;
    for (let i = 0; i < this.cells.length; i++) unchecked(this.cells[i]).kind = CellKind.Null;
    for (let place = start, column = -1; place < end && !this.fault;) {
      place = key.read(place);
      if (key.kind == CellKind.Fault) this.parserFault(key.text, "");
      else column = this.columnOf(key, column + 1);
      if (this.fault || place >= end) return;
      const cell = this.cells[column];
      place = cell.read(place);
      if (cell.kind == CellKind.Fault) this.parserFault(cell.text, this.names[column]);
      else if (this.turns[column] == this.turn) this.faultIn(this.names[column], "is in the object twice.");
      else this.settle(cell, column);
      this.turns[column] = this.turn;
    }
  }

  /** Most objects have their keys in one order. */
  private columnOf(key: Cell, likely: i32): i32 {
    if (likely < this.keys.length && key.equals(this.keys[likely])) return likely;
    noteGarbage();
    const name = isUtf8(key.start, key.length) ? key.text : "";
    if (this.places.has(name)) return this.places.get(name);
    if (name == "") this.fault = new Fault("", "a key is empty, or is not UTF-8.");
    else if (this.names.length < MOST_COLUMNS) return this.addColumn(name);
    else this.fault = new Fault("", `the objects have more than ${withCommas(MOST_COLUMNS)} different keys.`, true);
    return 0;
  }

  private faultIn(column: string, problem: string, isFinal: bool = false): void {
    noteGarbage();
    const subject = column == "" ? "the row" : `column ${quoted(column)}`;
    if (!this.fault || isFinal) this.fault = new Fault(column, `${subject} ${problem}`, isFinal);
  }

  private miscount(count: i32, width: i32): void {
    const counts = `the row has ${counted(count, "field")}, and the ${this.layout.hasHeader ? "header" : "first"} has ${width}`;
    this.fault = null;
    if (count < width) this.faultIn(this.names[count], `is missing: ${counts}.`);
    else
      this.fault = new Fault(
        "",
        `column ${width + 1} is one too many: ${counts}. A value with the delimiter needs quotes.`,
      );
    noteGarbage();
  }

  /** The first word of `text` is the kind of fault. Always gives true. */
  private parserFault(text: string, column: string): bool {
    const kind = text.split(" ", 1)[0];
    const detail = shortened(text.substring(kind.length + 1), 150);
    const names = `${this.options.nameOf("escape")}=backslash or ${this.options.nameOf("quote")}=none`;
    if (kind == "quote")
      this.faultIn(column, `has a quote that does not close before a delimiter. Mend it, or set ${names}.`, true);
    else if (kind == "long")
      this.faultIn(column, "makes the row longer than 128 MiB. Look for a quote that is never closed.", true);
    else if (kind == "encoding")
      this.faultIn(
        column,
        `is not ${this.layout.encoding}, or a later one is not. Set ${this.options.nameOf("encoding")}.`,
        true,
      );
    else if (kind == "value") this.faultIn(column, `is not usable: ${detail}.`);
    else this.faultIn(column, `is not JSON: ${detail}.`, this.layout.format == "json");
    return true;
  }
}
