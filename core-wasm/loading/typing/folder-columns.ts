import { LIMIT_EXCEEDED } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Json, JSON_NULL } from "../../json/json";
import { ByteCursor } from "../../values/bytes";
import { formatDate } from "../../values/calendar";
import { parseInteger } from "../../values/decimal";
import { Moment } from "../../values/moment";
import { folderColumns } from "../sniffing/folders";

/** The reply has a value for each of them in each file. */
const MOST_FOLDER_COLUMNS = 100;

/** The Spark type that prints the text back. */
function typeOf(text: string): string {
  const number = parseInteger(text);
  if (number && number.signedLow.toString() == text)
    return number.signedLow == <i32>number.signedLow ? "int" : "bigint";
  const moment = new Moment();
  return moment.parseTimestamp(ByteCursor.overText(text)) && formatDate(moment.days) == text ? "date" : "string";
}

function widened(left: string, right: string): string {
  if (left == "" || left == right) return right;
  return left.endsWith("int") && right.endsWith("int") ? "bigint" : "string";
}

/** The columns that typed files have in their folders' names. Spark's own guess would make 1234 of zip=01234. */
export function typeFolders(folders: string[]): Json {
  const all = folders.map<Json>((own) => folderColumns(own));
  const names = new Set<string>();
  for (let i = 0; i < all.length; i++) {
    const own = all[i].keys();
    for (let j = 0; j < own.length; j++) names.add(own[j]);
  }
  if (names.size > MOST_FOLDER_COLUMNS) {
    fail(
      LIMIT_EXCEEDED,
      `the folders' names hold more than ${MOST_FOLDER_COLUMNS} columns. Load fewer folders at once.`,
    );
    return Json.object();
  }
  const columns = Json.list();
  const ordered = names.values();
  for (let i = 0; i < ordered.length; i++) {
    const values = Json.list();
    let type = "";
    for (let j = 0; j < all.length; j++) {
      const text = all[j].getText(ordered[i]);
      if (text != "") type = widened(type, typeOf(text));
      values.push(text == "" ? JSON_NULL : Json.text(text));
    }
    const column = Json.object()
      .setText("name", ordered[i])
      .setText("sparkType", type == "" ? "string" : type);
    columns.push(column.set("values", values));
  }
  return Json.object().set("columns", columns);
}
