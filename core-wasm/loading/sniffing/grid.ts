import { Sample, SampleRow, valuesIn } from "./sample";

/** Where the table is in a sample, and how well the sample's delimiter explains it. */
export class Grid {
  /** `first` is the place of the header, or else of the first row. */
  constructor(
    readonly sample: Sample,
    readonly first: i32,
    readonly isTitleDoubtful: bool,
  ) {}

  get top(): SampleRow {
    return this.sample.rows[this.first];
  }

  get below(): SampleRow[] {
    return this.sample.rows.slice(this.first + 1);
  }

  /** The top row's cells, without those at its end under which there is nothing either. */
  get width(): i32 {
    const below = this.below;
    let width = this.top.cells.length;
    while (width > 1 && this.top.cells[width - 1].trim() == "" && valuesIn(below, width - 1).length == 0) width--;
    return width;
  }

  /** Whether most rows end in a delimiter that the table has no column for. */
  get hasSpareDelimiters(): bool {
    const width = this.width;
    if (this.top.cells.length > width) return true;
    return this.sample.commonestWidth(this.first + 1) > width && valuesIn(this.below, width).length == 0;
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
}
