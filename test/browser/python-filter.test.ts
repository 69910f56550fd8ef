import { expect, test } from "vitest";

import { parseWhere } from "../../dist/filters/where.js";
import { PythonFilter } from "../../ts-sdk/preview/calls/python-filter.js";

const SCHEMA = [
  { name: "day", type: "date", sparkType: "date" },
  { name: "instant", type: "timestamptz", sparkType: "timestamp_ltz" },
  { name: "zoneless", type: "timestamp", sparkType: "timestamp_ltz" },
  { name: "ntz", type: "timestamp", sparkType: "timestamp_ntz" },
  { name: "note", type: "text", sparkType: "string" },
];

test.each([
  ["day < DATE '2020-01-05'", 'date.fromisoformat("2020-01-05")'],
  ["instant < '2020-01-02 03:00'", '"2020-01-02 03:00:00+00:00"'],
  ["instant < TIMESTAMP '2020-01-02T03:00+02:00'", '"2020-01-02 03:00:00+02:00"'],
  ["zoneless < '2020-01-02'", 'datetime.fromisoformat("2020-01-02 00:00:00")'],
  ["ntz < TIMESTAMP '2020-01-02 03:00:00.5'", '"2020-01-02 03:00:00.5"'],
  ["note < '2020-01-02'", '"2020-01-02"'],
])("in PySpark, %s does not depend on the session's zone", (where, literal) => {
  expect(new PythonFilter(true, SCHEMA).expression(parseWhere(where)).split(" < ")[1]).toBe(literal);
});
