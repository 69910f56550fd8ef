import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, selectFromTable, Table } from "../../planning/relation";
import { denseBounds } from "../../splitting/stride";
import { sampleBounds } from "../../splitting/sample";
import { Size } from "../../splitting/size";
import { Split } from "../../splitting/split";
import { findColumn, newColumn } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";

const ROWID_NAMES = ["rowid", "_rowid_", "oid"];
const ROWS_MEASURED = 1000;
/** SQLite limits the depth of an expression to 1,000. */
const MOST_MEASURED_COLUMNS = 500;

/** A column of the table can hide any of the rowid's names. "" if it has no rowid to use. */
export function rowidName(table: Table): string {
  if (table.facts.getText("kind") != "table" || table.facts.getFlag("without_rowid")) return "";
  for (let i = 0; i < ROWID_NAMES.length; i++) {
    if (!findColumn(table.columns, ROWID_NAMES[i])) return ROWID_NAMES[i];
  }
  return "";
}

function sizeSql(table: Table): string {
  const name = table.reference;
  const widths = [`${table.columns.length * 8}`];
  for (let i = 0; i < table.columns.length && widths.length < MOST_MEASURED_COLUMNS; i++) {
    if (table.columns[i].type.isBytes) widths.push(`ifnull(length(${table.columns[i].reference}), 0)`);
  }
  const items = [
    `(SELECT count(*) FROM ${name}) AS row_count`,
    `(SELECT avg(width) FROM (SELECT ${widths.join(" + ")} AS width FROM ${name} LIMIT ${ROWS_MEASURED})) AS width`,
  ];
  const rowid = rowidName(table);
  if (rowid != "")
    items.push(`(SELECT min(${rowid}) FROM ${name}) AS low, (SELECT max(${rowid}) FROM ${name}) AS high`);
  return `SELECT ${items.join(", ")}`;
}

export function measureSqlite(inquiry: Inquiry, relation: Relation): Size | null {
  const size = new Size();
  const storage = relation.storage;
  if (!storage) return size;
  const rows = inquiry.ask(relation.endpoint, new Question("size", sizeSql(storage)));
  if (!rows) return null;
  size.facts = rows.at(0);
  size.storedRows = size.facts.getNumber("row_count");
  size.storedBytes = size.storedRows * size.facts.getNumber("width");
  return size;
}

export function splitByRowid(inquiry: Inquiry, relation: Relation, size: Size, count: i32): Split | null {
  const table = relation.storage!;
  const rowid = newColumn(new DataType(TypeId.Int64), "");
  rowid.reference = rowidName(table);
  let bounds = denseBounds(size.facts.getText("low"), size.facts.getText("high"), size.storedRows, count);
  if (!bounds) bounds = sampleBounds(inquiry, relation, selectFromTable(table), rowid, size, count);
  return bounds
    ? bounds.toSplit(rowid.reference, false, true, "rowid", "ranges of the rowid, which need no key")
    : null;
}
