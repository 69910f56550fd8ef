import { Json, JSON_NULL } from "../json/json";
import { parseJson } from "../json/parse";
import { formatTimestamp } from "../values/calendar";
import { AvroReader } from "./avro-reader";
import { AvroKind, baseName, isNullable, Page, PageColumn } from "./page";

// Kinetica's replies, as the rows that answer a question.

function nextText(column: PageColumn): string {
  const reader = column.reader;
  if (column.kind == AvroKind.Float) return reader.float().toString();
  if (column.kind == AvroKind.Double) return reader.double().toString();
  if (column.kind != AvroKind.Integer) return reader.text();
  return column.typeName == "timestamp" ? millisecondText(reader.long()) : reader.long().toString();
}

/** Far beyond the years that Kinetica keeps, and yet within those of the calendar's arithmetic. */
const MOST_MILLISECONDS: i64 = 1000000000000000;

/** "" for a number that can be no timestamp. */
export function millisecondText(milliseconds: i64): string {
  return isTimestamp(milliseconds) ? formatTimestamp(milliseconds * 1000) : "";
}

export function isTimestamp(milliseconds: i64): bool {
  return milliseconds > -MOST_MILLISECONDS && milliseconds < MOST_MILLISECONDS;
}

export function rowsOf(page: Page): Json {
  const rows = Json.list();
  for (let i = 0; i < page.rows; i++) {
    const row = Json.object();
    for (let j = 0; j < page.columns.length; j++) {
      const column = page.columns[j];
      row.set(column.name, column.nextIsNull() ? JSON_NULL : Json.text(nextText(column)));
    }
    rows.push(row);
  }
  return rows;
}

export function columnsOf(page: Page): Json {
  const columns = Json.list();
  for (let i = 0; i < page.columns.length; i++) {
    columns.push(Json.object().setText("name", page.columns[i].name).setText("typeName", page.columns[i].typeName));
  }
  return columns;
}

function readProperties(reader: AvroReader): Json {
  const properties = Json.object();
  for (let count = reader.blockCount(); count > 0; count = reader.blockCount()) {
    for (; count > 0 && !reader.isBroken; count--) {
      const column = reader.text();
      properties.setText(column, reader.texts().join(";"));
    }
  }
  return properties;
}

/**
 * A row for each column of the table, with its Avro type in `base` and its `properties`. Each row also has the table's
 * `kinds` and `schema_name`. Lists are separated by semicolons.
 */
export function tableRows(reader: AvroReader): Json {
  reader.passBytes();
  const names = reader.texts();
  const kinds = reader.list((item) => Json.text(item.texts().join(";")));
  reader.texts();
  const schemas = reader.texts();
  reader.texts();
  const properties = reader.list(readProperties).at(0);
  const more = reader.list((item) => item.textMap()).at(0);

  const schema = names.length == 1 && schemas.length == 1 ? parseJson(schemas[0]) : null;
  const fields = schema ? schema.get("fields") : Json.list();
  const rows = Json.list();
  for (let i = 0; i < fields.length; i++) {
    const name = fields.at(i).getText("name");
    const type = fields.at(i).get("type");
    const row = Json.object().setText("name", name).setText("base", baseName(type));
    row.setText("nullable", isNullable(type).toString()).setText("properties", properties.getText(name));
    rows.push(row.setText("kinds", kinds.at(0).scalar).setText("schema_name", more.getText("schema_name")));
  }
  return rows;
}

/** One row, with those of the server's properties that are used. Others could be secrets. */
export function propertyRows(reader: AvroReader): Json {
  const all = reader.textMap();
  const row = Json.object()
    .setText("version", all.getText("version.gpudb_core_version"))
    .setText("has_workers", all.getText("conf.enable_worker_http_servers").toLowerCase())
    .setText("worker_urls", all.getText("conf.worker_http_server_urls"));
  return Json.list().push(row);
}

/** One row, whose `ranks` has the owner of each shard, separated by commas. */
export function shardRows(reader: AvroReader): Json {
  reader.long();
  const ranks: string[] = [];
  while (reader.hasItem()) ranks.push(reader.long().toString());
  return Json.list().push(Json.object().setText("ranks", ranks.join(",")));
}

/** How many records of an insert were added, or took the place of others. */
export function storedCount(reader: AvroReader): i64 {
  reader.texts();
  const inserted = reader.long();
  return inserted + reader.long();
}
