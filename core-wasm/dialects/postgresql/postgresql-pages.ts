import { Json } from "../../json/json";
import { Size } from "../../splitting/size";
import { Bounds, Split } from "../../splitting/split";

// A range of ctid applies to each local partition alike. Reading through the parent that way keeps
// its privileges and row security, lets the server skip what the filter rules out, and cannot miss
// a partition that is attached after planning.

/** With fewer pages than this for each partition, cuts fall inside pages to stay even. */
const FEWEST_WHOLE_PAGES: f64 = 8;
const MOST_ROWS_PER_PAGE: f64 = 291;

export function totalPages(size: Size): f64 {
  const pages = size.facts.get("pages");
  let total: f64 = 0;
  for (let i = 0; i < pages.length; i++) total += parseFloat(pages.at(i).scalar);
  return total;
}

/** The page numbers below which the tables together hold 1, 2, ... `count - 1` equal shares. */
function evenPositions(tables: Json, total: f64, count: i32): f64[] {
  const lengths: f64[] = [];
  for (let i = 0; i < tables.length; i++) lengths.push(parseFloat(tables.at(i).scalar));
  lengths.sort();
  const positions: f64[] = [];
  let ended = 0;
  let endedPages: f64 = 0;
  for (let i = 1; i < count; i++) {
    const wanted = (total * i) / count;
    while (ended < lengths.length - 1 && endedPages + lengths[ended] * (lengths.length - ended) < wanted) {
      endedPages += lengths[ended++];
    }
    positions.push((wanted - endedPages) / (lengths.length - ended));
  }
  return positions;
}

export function splitByPages(size: Size, count: i32): Split {
  const total = totalPages(size);
  if (!(total > 0)) return Split.whole("it has no pages to divide");
  const tables = size.facts.get("pages");
  const rowsPerPage = Math.min(size.storedRows / total, MOST_ROWS_PER_PAGE);
  const cutsInsidePages = total / tables.length / count < FEWEST_WHOLE_PAGES;
  const positions = evenPositions(tables, total, count);
  const literals: string[] = [];
  for (let i = 0; i < positions.length; i++) {
    const page = Math.floor(positions[i]);
    const row = cutsInsidePages ? <i32>((positions[i] - page) * rowsPerPage) + 1 : 1;
    if (page > 0 || row > 1) literals.push(`'(${<i64>page},${row})'`);
  }
  return Bounds.even(literals).toSplit("ctid", false, true, "pages", "ranges of the table's pages, which need no key");
}
