import { Json } from "../json/json";
import { toHex } from "../values/bytes";
import { AvroWriter } from "./avro-writer";

// Kinetica's requests. Each is one Avro record, whose fields are in the order of the vendor's schema.

export const AVRO_CONTENT = "application/octet-stream";
export const SNAPPY_CONTENT = "application/x-snappy";
/** As a limit: as many rows as the server gives at once. */
export const MOST_ROWS: i64 = -9999;

/** `isRepeatable` says whether it does no harm to send it again when its reply is lost. */
function request(path: string, body: AvroWriter, isRepeatable: bool): Json {
  return Json.object()
    .setText("path", path)
    .setText("contentType", AVRO_CONTENT)
    .setText("body", toHex(body.bytes))
    .setFlag("repeatable", isRepeatable);
}

export function sqlRequest(sql: string, offset: i64, limit: i64, options: Json, isRepeatable: bool): Json {
  const body = new AvroWriter().text(sql).long(offset).long(limit).text("binary").text("").endItems();
  return request("/execute/sql", body.textMap(options.setText("results_caching", "false")), isRepeatable);
}

export function tableRequest(table: string): Json {
  const options = Json.object().setText("no_error_if_not_exists", "true").setText("show_children", "false");
  return request("/show/table", new AvroWriter().text(table).textMap(options), true);
}

export function clearRequest(table: string): Json {
  const options = Json.object().setText("no_error_if_not_exists", "true");
  // It is sent while a connection closes, which should not wait for further attempts.
  return request("/clear/table", new AvroWriter().text(table).text("").textMap(options), false);
}

export function propertiesRequest(): Json {
  return request("/show/system/properties", new AvroWriter().endItems(), true);
}

export function shardsRequest(): Json {
  return request("/admin/show/shards", new AvroWriter().endItems(), true);
}

/** What stands before the records of an insert, and their count. */
export function insertOpening(table: string): ArrayBuffer {
  return new AvroWriter().text(table).bytes;
}

/** What follows the records. */
export function insertClosing(replacesRows: bool): ArrayBuffer {
  const options = replacesRows ? Json.object().setText("update_on_existing_pk", "true") : Json.object();
  return new AvroWriter().endItems().endItems().text("binary").textMap(options).bytes;
}
