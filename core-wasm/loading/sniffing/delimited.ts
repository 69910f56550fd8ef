import { LIMIT_EXCEEDED } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { counted, quoted, shortened, withCommas } from "../../errors/wording";
import { replaced } from "../../values/characters";
import { FILE_AMBIGUOUS, FILE_INVALID } from "../codes";
import { FileOptions } from "../file-options";
import { FileLayout } from "../layout";
import { Grid } from "./grid";
import { columnNames, hasHeader } from "./header";
import { isTypedColumn, Sample } from "./sample";
import { TitleSearch } from "./title";

/** Where two explain a file equally well, the one that is rarer in text wins. */
const DELIMITERS = ["\t", ";", "|", ","];
const DELIMITER_NAMES = ["tabs", "semicolons", "bars", "commas"];
const EXCEL_HINT = "sep=";
export const MOST_COLUMNS = 10000;

function unquoted(cell: string): string {
  return cell.length > 1 && cell.startsWith('"') && cell.endsWith('"') ? cell.slice(1, -1) : cell;
}

/** Finds the delimiter, the quotes, the title and the header of a CSV file. */
export class DelimitedSniffer {
  private readonly text: string;
  private skipLines: i32;
  private delimiters: string[] = DELIMITERS;

  /** `head` is the start of the file, or with `isWhole` all of it. `known` are the table's columns. */
  constructor(
    head: string,
    private readonly isWhole: bool,
    private readonly layout: FileLayout,
    private readonly options: FileOptions,
    private readonly known: string[],
  ) {
    const plain = replaced(head, "\r\n", "\n");
    const endsInReturns = plain.split("\r").length > plain.split("\n").length * 2 || !plain.includes("\n");
    layout.newline = endsInReturns && plain.includes("\r") ? "\r" : "\n";
    this.text = replaced(plain, layout.newline, "\n");
    this.skipLines = options.count("skipLines");
  }

  sniff(isTabbed: bool): void {
    this.narrowDelimiters(isTabbed);
    const grid = this.bestGrid(isTabbed);
    if (!grid) return;
    const layout = this.layout;
    layout.hasHeader = hasHeader(grid, this.known, layout.name, this.options);
    layout.delimiter = grid.sample.delimiter;
    layout.quote = grid.sample.quote;
    layout.escapesByBackslash = grid.sample.escapesByBackslash;
    layout.skipLines = layout.hasHeader ? grid.top.endLine : max(this.skipLines, grid.first > 0 ? grid.top.line : 0);
    layout.trims = this.hasSpaces(grid);
    layout.hasSpareDelimiters = layout.hasHeader && grid.hasSpareDelimiters;
    const width = layout.hasHeader ? grid.width : grid.top.cells.length;
    if (width > MOST_COLUMNS)
      fail(LIMIT_EXCEEDED, `${this.shownName} has more than ${withCommas(MOST_COLUMNS)} columns.`);
    if (failed()) return;
    const header = layout.trims ? grid.top.cells.map<string>((cell) => unquoted(cell.trim())) : grid.top.cells;
    layout.names = columnNames(layout.hasHeader ? header : [], width);
    this.describe(grid);
  }

  private get shownName(): string {
    return shortened(this.layout.name, 300);
  }

  private narrowDelimiters(isTabbed: bool): void {
    const hasHint = this.text.startsWith(EXCEL_HINT) && this.text.charAt(EXCEL_HINT.length + 1) == "\n";
    if (hasHint) this.skipLines = max(this.skipLines, 1);
    if (this.options.has("delimiter")) this.delimiters = [this.options.character("delimiter")];
    else if (hasHint) this.delimiters = [this.text.charAt(EXCEL_HINT.length)];
    else if (isTabbed && (this.options.has("format") || this.text.includes("\t"))) this.delimiters = ["\t"];
  }

  private bestGrid(isTabbed: bool): Grid | null {
    const first = this.gridFor(this.delimiters[0]);
    if (!first) {
      fail(FILE_INVALID, `${this.shownName} has no header and no row. Check that it is the right file.`);
      return null;
    }
    let best = first;
    for (let i = 1; i < this.delimiters.length; i++) {
      const grid = this.gridFor(this.delimiters[i]);
      if (grid && grid.score > best.score) best = grid;
    }
    // A comma in the only value of a row is no sign of a second column.
    if (best.score == 0 && this.delimiters.length > 1 && !isTabbed) best = this.singleColumn(best);
    if (!this.isWhole && best.sample.rows.length == 1 && !this.text.includes("\n"))
      fail(LIMIT_EXCEEDED, `the first line of ${this.shownName} is too long for a header. Check that it is a table.`);
    if (best.isTitleDoubtful) {
      const problem = `what ${this.shownName} has above line ${best.top.line + 1} may be a title, or a part of the table`;
      const advice = `Set ${this.options.nameOf("skipLines")} to ${best.top.line} for a title, and otherwise to 0`;
      fail(FILE_AMBIGUOUS, `${problem}. ${advice}.`);
    }
    return best;
  }

  /** With commas, unless the file has them outside quotes and they are decimal. Then any row with one is a bad row. */
  private singleColumn(fallback: Grid): Grid {
    const commas = this.gridFor(",");
    if (!commas) return fallback;
    const areDecimal = commas.below.some((row) => row.cells.length > 1) && isTypedColumn(fallback.below, 0);
    return areDecimal ? fallback : commas;
  }

  /** Null if there is no row. */
  private gridFor(delimiter: string): Grid | null {
    const options = this.options;
    const quote = !options.has("quote") ? '"' : options.text("quote") == "none" ? "" : options.character("quote");
    let sample = this.read(delimiter, quote, options.text("escape") == "backslash");
    if (sample.brokenRows > 0 && !options.has("escape") && this.text.includes("\\" + quote)) {
      const escaped = this.read(delimiter, quote, true);
      if (escaped.brokenRows == 0) sample = escaped;
    }
    // Many programs write tabs and never quote.
    if (sample.brokenRows > 0 && !options.has("quote") && delimiter == "\t" && this.text.includes("\t"))
      sample = this.read(delimiter, "", false);
    if (sample.rows.length == 0) return null;
    const title = new TitleSearch(sample, this.known);
    if (!options.has("skipLines") && options.flag("header")) title.run();
    return new Grid(sample, title.header, title.isDoubtful);
  }

  private read(delimiter: string, quote: string, escapesByBackslash: bool): Sample {
    return new Sample(this.text, delimiter, quote, escapesByBackslash).read(this.skipLines, this.isWhole);
  }

  private hasSpaces(grid: Grid): bool {
    const rows = grid.sample.rows.slice(grid.first);
    const isSpaced = grid.width > 1 && grid.top.spaced > 0 && (this.layout.hasHeader || grid.width > 2);
    return isSpaced && rows.every((row) => row.unspaced == 0);
  }

  private describe(grid: Grid): void {
    const layout = this.layout;
    const findings = layout.findings;
    const known = DELIMITERS.indexOf(layout.delimiter);
    const delimiter = known >= 0 ? DELIMITER_NAMES[known] : quoted(layout.delimiter);
    findings.push(
      layout.names.length == 1 ? "one column" : `separated by ${delimiter}${layout.trims ? " and spaces" : ""}`,
    );
    if (layout.quote == "") findings.push("no quoting");
    if (layout.escapesByBackslash) findings.push("backslashes before quotes");
    if (grid.first > 0) findings.push(`a title of ${counted(grid.top.line, "line")} left out`);
    findings.push(layout.hasHeader ? `a header on line ${grid.top.line + 1}` : "no header");
  }
}
