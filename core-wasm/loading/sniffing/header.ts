import { fail } from "../../errors/failure";
import { shortened } from "../../errors/wording";
import { indexOfName } from "../../types/column";
import { lowerCase } from "../../values/characters";
import { FILE_AMBIGUOUS } from "../codes";
import { FileOptions } from "../file-options";
import { Grid } from "./grid";
import { isTyped, isTypedColumn } from "./sample";

/** Such as 2019, 2020, 2021, which head the columns of many a spreadsheet. */
function hasRunOfYears(cells: string[]): bool {
  for (let i = 1; i < cells.length; i++) {
    const year = cells[i].length == 4 ? parseFloat(cells[i]) : 0;
    if (year > 1900 && year < 2200 && cells[i - 1] == (<i32>year - 1).toString()) return true;
  }
  return false;
}

/** `known` are the columns of the table that is loaded, if it exists. */
export function hasHeader(grid: Grid, known: string[], fileName: string, options: FileOptions): bool {
  if (options.has("header")) return options.flag("header");
  const cells = grid.top.cells;
  let headed = 0;
  let named = 0;
  let nulls = 0;
  for (let i = 0; i < cells.length; i++) {
    if (indexOfName(known, cells[i].trim()) >= 0) named++;
    if (cells[i].trim() == "" || isTyped(cells[i]) || !isTypedColumn(grid.below, i)) continue;
    if (cells[i] == options.text("nullValue")) nulls++;
    else headed++;
  }
  if (grid.first > 0 || named * 2 > cells.length) return true;
  if (!grid.top.hasTypedCell && nulls == 0) {
    // The Kinetica loader took a file to have none unless its job said so.
    return headed > 0 || named > 0 || !options.isJob;
  }
  if (headed == 0 && !hasRunOfYears(cells)) return false;
  const problem = `line ${grid.top.line + 1} of ${shortened(fileName, 300)} may be a header or a row`;
  fail(FILE_AMBIGUOUS, `${problem}. Set ${options.nameOf("header")} to true or false.`);
  return false;
}

/** A column with no name gets Spark's for it, and a name that occurs again gets a number. */
export function columnNames(header: string[], width: i32): string[] {
  const names: string[] = [];
  const taken = new Set<string>();
  const nextCounts = new Map<string, i32>();
  for (let i = 0; i < width; i++) {
    const given = i < header.length ? header[i].trim() : "";
    const stem = given == "" ? `_c${i}` : given;
    let name = stem;
    const key = lowerCase(stem);
    let count = nextCounts.has(key) ? nextCounts.get(key) : 2;
    while (taken.has(lowerCase(name))) name = `${stem}_${count++}`;
    nextCounts.set(key, count);
    taken.add(lowerCase(name));
    names.push(name);
  }
  return names;
}
