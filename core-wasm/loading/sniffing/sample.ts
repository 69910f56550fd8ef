import { ByteCursor } from "../../values/bytes";
import { CharCode } from "../../values/characters";
import { DateOrder, NO_DAY, SpeltDate } from "../spelling/date";
import { SpeltNumber } from "../spelling/number";
import { NO_BOOLEAN, spelledBoolean } from "../spelling/words";

/** Enough to see a file's habits. */
const MOST_ROWS = 300;
const JUDGED_VALUES = 20;

const number = new SpeltNumber();
const date = new SpeltDate();

/** Whether the text is a number, a date or a boolean, and so hardly the name of a column. */
export function isTyped(cell: string): bool {
  const bytes = ByteCursor.overText(cell.trim());
  const start = bytes.position;
  const length = bytes.end - start;
  if (number.parse(start, length)) return number.special == 0;
  if (spelledBoolean(start, length, false) != NO_BOOLEAN) return true;
  return (
    date.parse(start, length, false) && max(date.days(DateOrder.DayFirst), date.days(DateOrder.MonthFirst)) != NO_DAY
  );
}

export class SampleRow {
  readonly cells: string[] = [];
  /** Whether something follows a closing quote, or no quote closes. */
  isBroken: bool = false;
  /** Its cells that follow a delimiter and have no quotes, by whether they start with a space. */
  spaced: i32 = 0;
  unspaced: i32 = 0;
  /** How many lines the file has up to its end. */
  endLine: i32 = 0;

  /** `line` is how many come before it. */
  constructor(readonly line: i32) {}

  get filled(): i32 {
    return this.cells.filter((cell) => cell.trim() != "").length;
  }

  get hasTypedCell(): bool {
    return this.cells.some((cell) => isTyped(cell));
  }

  get isComment(): bool {
    return this.cells[0].startsWith("#");
  }

  isTypedAt(column: i32): bool {
    return isTyped(this.cells[column]);
  }
}

/** What the rows have in a column, if it is not blank. */
export function valuesIn(rows: SampleRow[], column: i32): string[] {
  const values: string[] = [];
  for (let i = 0; i < rows.length; i++) {
    if (column < rows[i].cells.length && rows[i].cells[column].trim() != "") values.push(rows[i].cells[column]);
  }
  return values;
}

export function isTypedColumn(rows: SampleRow[], column: i32): bool {
  const values = valuesIn(rows, column).slice(0, JUDGED_VALUES);
  return values.filter((value) => isTyped(value)).length * 2 > values.length;
}

/** Splits the start of a file under one guess at its delimiter and quotes. The file itself is left to the host's parser. */
export class Sample {
  /** Without the empty ones. */
  readonly rows: SampleRow[] = [];
  private position: i32 = 0;
  private line: i32 = 0;

  /** Lines end in a line feed. `isWhole` is false if the text stops before the file does. */
  constructor(
    private readonly text: string,
    readonly delimiter: string,
    readonly quote: string,
    readonly escapesByBackslash: bool,
  ) {}

  read(skipLines: i32, isWhole: bool): Sample {
    for (; this.line < skipLines && this.position < this.text.length; this.line++) {
      this.position = this.endOf("\n") + 1;
    }
    while (this.position < this.text.length && this.rows.length < MOST_ROWS) {
      const row = this.readRow();
      const isCut = !isWhole && this.position > this.text.length && this.rows.length > 0;
      if (row.filled > 0 && !isCut) this.rows.push(row);
    }
    return this;
  }

  get brokenRows(): i32 {
    return this.rows.filter((row) => row.isBroken).length;
  }

  /** Among the rows from `first` on. 0 if there is none. */
  commonestWidth(first: i32): i32 {
    const counts = new Map<i32, i32>();
    let best = 0;
    for (let i = first; i < this.rows.length; i++) {
      const width = this.rows[i].cells.length;
      counts.set(width, (counts.has(width) ? counts.get(width) : 0) + 1);
      if (best == 0 || counts.get(width) >= counts.get(best)) best = width;
    }
    return best;
  }

  private endOf(mark: string): i32 {
    const place = this.text.indexOf(mark, this.position);
    return place < 0 ? this.text.length : place;
  }

  private readRow(): SampleRow {
    const row = new SampleRow(this.line);
    do {
      const isQuoted = this.quote != "" && this.text.startsWith(this.quote, this.position);
      const quoted = isQuoted ? this.readQuoted(row) : "";
      const bare = this.readBare();
      if (isQuoted && bare.trim() != "") row.isBroken = true;
      if (!isQuoted && row.cells.length > 0 && bare.startsWith(" ")) row.spaced++;
      else if (!isQuoted && row.cells.length > 0 && bare != "") row.unspaced++;
      row.cells.push(isQuoted ? quoted + bare.trimEnd() : bare);
    } while (this.text.charAt(this.position++) == this.delimiter);
    row.endLine = ++this.line;
    return row;
  }

  private readBare(): string {
    const start = this.position;
    const delimiter = this.delimiter.charCodeAt(0);
    for (; this.position < this.text.length; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code == delimiter || code == CharCode.LineFeed) break;
    }
    return this.text.substring(start, this.position);
  }

  private readQuoted(row: SampleRow): string {
    const quote = this.quote.charCodeAt(0);
    const codes: i32[] = [];
    for (this.position++; this.position < this.text.length;) {
      const code = this.text.charCodeAt(this.position++);
      const next = this.text.charCodeAt(this.position);
      const isEscape = this.escapesByBackslash && code == CharCode.Backslash && (next == quote || next == code);
      if (code == quote && next != quote) return String.fromCharCodes(codes);
      if (code == CharCode.LineFeed) this.line++;
      codes.push(code == quote || isEscape ? this.text.charCodeAt(this.position++) : code);
    }
    row.isBroken = true;
    return String.fromCharCodes(codes);
  }
}
