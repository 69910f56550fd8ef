import { Cause } from "../errors/cause";
import { withCommas } from "../errors/wording";
import { Json } from "../json/json";
import { AvroReader } from "./avro-reader";
import { Envelope, MALFORMED_STATE } from "./envelope";
import { Page } from "./page";
import * as replies from "./replies";
import * as requests from "./requests";

// The kinds of question that only Kinetica is asked.
export const TABLE = "table";
export const PROPERTIES = "properties";
export const SHARD_MAP = "shardMap";
/** A statement that changes rows, given as its one name. The answer has their `count`. */
export const CHANGE = "change";

export const UPDATE_HINT = "/* KI_HINT_UPDATE_ON_EXISTING_PK */";

/** `question` has a `kind`, and its `sql` or `names`. */
export function requestFor(question: Json): Json {
  const kind = question.getText("kind");
  const name = question.get("names").at(0).scalar;
  if (kind == TABLE) return requests.tableRequest(name);
  if (kind == PROPERTIES) return requests.propertiesRequest();
  if (kind == SHARD_MAP) return requests.shardsRequest();
  const sql = kind == CHANGE ? name : question.getText("sql");
  const limit = kind == "columns" ? 1 : requests.MOST_ROWS;
  // A hint that the server did not see would make it drop the updates without a word.
  const options = Json.object();
  if (kind == CHANGE && sql.includes(UPDATE_HINT)) options.setText("update_on_existing_pk", "true");
  return requests.sqlRequest(sql, 0, limit, options, kind == "rows" || kind == "columns");
}

function refusal(cause: Cause): Json {
  return Json.object().set("cause", Json.object().setText("state", cause.state).setText("message", cause.message));
}

function answer(rows: Json): Json {
  return Json.object().set("rows", rows);
}

function statementAnswer(kind: string, data: AvroReader): Json {
  const page = new Page(data);
  if (kind != "rows" && kind != "columns") {
    return answer(Json.list().push(Json.object().setText("count", page.affectedRows.toString())));
  }
  if (page.isBroken) {
    data.giveUp();
    return Json.object();
  }
  if (kind == "columns") return Json.object().set("columns", replies.columnsOf(page));
  if (page.hasMore) return refusal(new Cause("", "the answer has more rows than the server gives at once", ""));
  return answer(replies.rowsOf(page));
}

/** Some versions drop a record whose key is taken, and report success. */
function loadAnswer(sent: i64, data: AvroReader): Json {
  const stored = replies.storedCount(data);
  if (stored == sent) return Json.object();
  const problem = `it stored ${withCommas(stored)} of a batch's ${withCommas(sent)} rows, as if keys were taken`;
  return refusal(new Cause("23505", problem, ""));
}

function readAnswer(question: Json, data: AvroReader): Json {
  const kind = question.getText("kind");
  if (kind == TABLE) return answer(replies.tableRows(data));
  if (kind == PROPERTIES) return answer(replies.propertyRows(data));
  if (kind == SHARD_MAP) return answer(replies.shardRows(data));
  return kind == "load" ? loadAnswer(question.getInteger("rows"), data) : statementAnswer(kind, data);
}

/** Gives `rows` or `columns`, or the `cause` of a failure. */
export function answerFrom(question: Json, httpStatus: i32, body: ArrayBuffer): Json {
  const start = changetype<i32>(body);
  const envelope = new Envelope(httpStatus, new AvroReader(start, start + body.byteLength), "");
  const complaint = envelope.complaint;
  if (complaint) return refusal(complaint);
  const read = readAnswer(question, envelope.data);
  return envelope.data.isBroken ? refusal(new Cause(MALFORMED_STATE, "its answer cannot be decoded", "")) : read;
}
