import { indexOfName } from "../../types/column";
import { isTypedColumn, Sample, SampleRow } from "./sample";

const MOST_TITLE_ROWS = 20;

/** Looks for a header that is not a sample's first row. */
export class TitleSearch {
  /** The place of the header among the rows. 0 if there is no title. */
  header: i32 = 0;
  /** Whether nothing but their sparseness says that the rows above it are no part of the table. */
  isDoubtful: bool = false;
  private readonly rows: SampleRow[];
  private readonly width: i32;
  /** The most values that a row of the usual width has. */
  private fullest: i32 = 0;

  /** `known` are the columns of the table that is loaded. */
  constructor(
    sample: Sample,
    private readonly known: string[],
  ) {
    this.rows = sample.rows;
    this.width = sample.commonestWidth(0);
  }

  run(): TitleSearch {
    const rows = this.rows;
    for (let i = 0; i < rows.length; i++) {
      if (rows[i].cells.length == this.width) this.fullest = max(this.fullest, rows[i].filled);
    }
    for (let i = 0; i < min(rows.length, MOST_TITLE_ROWS + 1) && this.fullest > 1; i++) {
      if (this.isData(i)) break;
      if (!this.mayBeHeader(i) || this.givesWay(i)) continue;
      this.header = i;
      this.isDoubtful = i > 0 && !this.isSupported(i) && !this.standsApart(i - 1);
      break;
    }
    return this;
  }

  /** A table's index column may have no name. */
  private mayBeHeader(place: i32): bool {
    const row = this.rows[place];
    const unnamed = this.fullest > 2 && row.cells[0].trim() == "" ? 1 : 0;
    return (
      !row.hasTypedCell && row.filled + unnamed >= this.fullest && !(row.isComment && row.cells.length != this.width)
    );
  }

  private isSupported(place: i32): bool {
    const cells = this.rows[place].cells;
    const below = this.rows.slice(place + 1);
    let named = 0;
    for (let i = 0; i < cells.length; i++) {
      if (cells[i].trim() != "" && isTypedColumn(below, i)) return true;
      if (indexOfName(this.known, cells[i].trim()) >= 0) named++;
    }
    return named * 2 > cells.length;
  }

  private standsApart(place: i32): bool {
    const row = this.rows[place];
    return this.rows[place + 1].line > row.endLine || (row.isComment && row.cells.length != this.width);
  }

  /** A title can have as many cells as the header below it. */
  private givesWay(place: i32): bool {
    const hasNext = place + 1 < this.rows.length;
    const isApart = hasNext && (this.rows[place].isComment || this.standsApart(place));
    return isApart && this.mayBeHeader(place + 1) && this.isSupported(place + 1);
  }

  /** It has numbers and dates, and only where the rows below have them. */
  private isData(place: i32): bool {
    const row = this.rows[place];
    if (!row.hasTypedCell || row.filled < 2 || row.cells.length < this.width) return false;
    const below = this.rows.slice(place + 1);
    for (let i = 0; i < row.cells.length && row.filled < this.fullest; i++) {
      if (row.cells[i].trim() != "" && row.isTypedAt(i) != isTypedColumn(below, i)) return false;
    }
    return row.filled < this.fullest || place + 1 == this.rows.length || !this.standsApart(place);
  }
}
