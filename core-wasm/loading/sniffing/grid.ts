import { isTyped, Sample, SampleRow } from "./sample";

const MOST_TITLE_ROWS = 20;

function commonestWidth(rows: SampleRow[]): i32 {
  const counts = new Map<i32, i32>();
  let best = 0;
  for (let i = 0; i < rows.length; i++) {
    const width = rows[i].cells.length;
    counts.set(width, (counts.has(width) ? counts.get(width) : 0) + 1);
    if (best == 0 || counts.get(width) >= counts.get(best)) best = width;
  }
  return best;
}

/** Where the table is in a sample, and how well the sample's delimiter explains it. */
export class Grid {
  /** The header, or else the first row. */
  first: i32 = 0;
  /** Whether the rows above it could as well be a part of a table with one column. */
  isTitleDoubtful: bool = false;

  constructor(
    readonly sample: Sample,
    mayHaveTitle: bool,
  ) {
    if (mayHaveTitle) this.findTitle();
  }

  get top(): SampleRow {
    return this.sample.rows[this.first];
  }

  get below(): SampleRow[] {
    return this.sample.rows.slice(this.first + 1);
  }

  /** The top row's cells, without those at its end under which there is nothing either. */
  get width(): i32 {
    let width = this.top.cells.length;
    while (width > 1 && this.top.cells[width - 1].trim() == "" && this.valuesIn(width - 1).length == 0) width--;
    return width;
  }

  /** Whether most rows end in a delimiter that the table has no column for. */
  get hasSpareDelimiters(): bool {
    const width = this.width;
    const below = this.below;
    if (this.top.cells.length > width) return true;
    return below.length > 0 && commonestWidth(below) > width && this.valuesIn(width).length == 0;
  }

  /** How many rows have its width. 0 if it has only one column. */
  get score(): i32 {
    const width = this.width;
    const rows = this.sample.rows;
    const hasSpare = this.hasSpareDelimiters;
    let fitting = 0;
    for (let i = this.first; i < rows.length && this.top.cells.length > 1; i++) {
      const count = rows[i].cells.length;
      if (!rows[i].isBroken && (count == width || (hasSpare && count > width))) fitting++;
    }
    return fitting;
  }

  /** What the rows below the top have in a column, if it is not blank. */
  valuesIn(column: i32): string[] {
    const values: string[] = [];
    const rows = this.sample.rows;
    for (let i = this.first + 1; i < rows.length; i++) {
      if (column < rows[i].cells.length && rows[i].cells[column].trim() != "") values.push(rows[i].cells[column]);
    }
    return values;
  }

  isTypedColumn(column: i32): bool {
    const values = this.valuesIn(column).slice(0, 20);
    return values.filter((value) => isTyped(value)).length * 2 > values.length;
  }

  /** Rows are passed over only if they are sparse, and what follows them looks like a header. */
  private findTitle(): void {
    const rows = this.sample.rows;
    const width = commonestWidth(rows);
    let fullest = 0;
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].cells.length == width) fullest = max(fullest, rows[i].filled);
    }
    let first = 0;
    while (first < min(rows.length, MOST_TITLE_ROWS) && this.mayBeTitle(rows[first], fullest)) first++;
    if (first == 0 || first == rows.length || rows[first].hasTypedCell || fullest < 2) return;
    this.first = first;
    const isSetApart = rows[first].line > rows[first - 1].endLine || rows[0].cells.length > 1;
    const isComment = rows[0].cells[0].startsWith("#");
    this.isTitleDoubtful = width == 2 && !isSetApart && !isComment && !this.isTypedColumn(0) && !this.isTypedColumn(1);
  }

  private mayBeTitle(row: SampleRow, fullest: i32): bool {
    const start = row.cells[0].trim();
    const isShort = row.cells.length < fullest;
    if (start.startsWith("#") && (isShort || start.startsWith("# "))) return true;
    if (start == "" || isTyped(start)) return false;
    return row.filled <= max(fullest / 2, 1) || (isShort && row.filled == 2 && row.hasTypedCell);
  }
}
