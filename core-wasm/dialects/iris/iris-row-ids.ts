import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { Size } from "../../splitting/size";
import { Bounds, Split } from "../../splitting/split";
import { evenSteps } from "../../splitting/stride";
import { parseInteger } from "../../values/decimal";
import { noRows } from "../generic/generic-catalog";
import { irisType } from "./iris-types";

// Every base table has a row id, `%ID`. It is usually a counter, but may be a key of the user's, of any type.

function edgeQuestion(id: string, name: string, table: string): Question {
  return new Question(id, `SELECT CAST(${name}(%ID) AS VARCHAR(40)) AS "row_id" FROM ${table}`).mayFail();
}

/** The span of the row ids stands for the number of rows, which no catalog has. */
export function measureIris(inquiry: Inquiry, relation: Relation): Size | null {
  const storage = relation.storage;
  if (!storage || storage.facts.getText("kind") != "BASE TABLE") return new Size();
  const endpoint = relation.endpoint;
  const type = inquiry.ask(endpoint, new Question("rowId", noRows("%ID", storage.reference)).describing().mayFail());
  if (!type) return null;
  if (type.length == 0 || !irisType(type.at(0)).isInteger) return new Size();

  const lowest = inquiry.ask(endpoint, edgeQuestion("firstRowId", "MIN", storage.reference));
  const highest = inquiry.ask(endpoint, edgeQuestion("lastRowId", "MAX", storage.reference));
  if (!lowest || !highest) return null;
  const low = parseInteger(lowest.at(0).valueAt(0).scalar);
  const high = parseInteger(highest.at(0).valueAt(0).scalar);
  if (!low || !high || low.signedLow > high.signedLow) return new Size();
  const size = Size.ofRows(<f64>high.signedLow - <f64>low.signedLow + 1);
  size.facts = Json.object().setText("low", low.signedLow.toString()).setText("high", high.signedLow.toString());
  return size;
}

export function hasRowIds(size: Size): bool {
  return size.facts.has("low");
}

export function splitByRowIds(size: Size, count: i32): Split {
  const points = evenSteps(I64.parseInt(size.facts.getText("low")), I64.parseInt(size.facts.getText("high")), count);
  const bounds = Bounds.even(points.map<string>((point) => point.toString()));
  return bounds.toSplit("%ID", false, true, "rowid", "ranges of %ID, of equal width");
}
