import { inspect } from "node:util";

import { read, write } from "shardwise";
import { describe, expect, test } from "vitest";

import { describeUnlessMissing, missingForOdbc, odbcUrl } from "./support/optional.js";
import { postgresDatabase } from "./support/postgres.js";
import { failureOf } from "./support/rows.js";

const MARKER = "m4rker";
const RIGHT_PASSWORD = `right-${MARKER}`;
const WRONG_PASSWORD = `wrong-${MARKER}`;

const database = await postgresDatabase();
const user = database.name;
const bare = database.url.replace(/\/\/.*@/, "//");
await database.sql(`
  CREATE ROLE ${user} LOGIN SUPERUSER PASSWORD '${RIGHT_PASSWORD}';
  CREATE TABLE source AS SELECT generate_series(1, 9) AS id`);

function printed(...values) {
  return inspect(values, { depth: null, showHidden: true, maxStringLength: null, maxArrayLength: null });
}

function testsOf(loginWith) {
  test("a wrong one is in no error and no log", async () => {
    const lines = [];
    const options = { ...loginWith(WRONG_PASSWORD), onLog: (_level, message) => lines.push(message) };
    const scan = read({ ...options, table: "source" });
    const rows = read({ url: database.url, table: "source" });
    const errors = [await failureOf(scan.toTable()), await failureOf(write(rows, { ...options, table: "refused" }))];
    expect(errors.map(({ code }) => code)).toEqual(["LOGIN_FAILED", "LOGIN_FAILED"]);
    expect(printed(errors, lines, scan)).not.toContain(MARKER);
  });

  test("the right one is in no plan, no result and no log", async () => {
    const lines = [];
    const onLog = (_level, message) => lines.push(message);
    const options = { ...loginWith(RIGHT_PASSWORD), onLog, onWarning: (message) => lines.push(message) };
    const scan = read({ ...options, table: "source" });
    const plan = await scan.plan();
    const result = await write(scan, { ...options, table: "target", mode: "overwrite" });
    expect(lines.join("\n")).toMatch(/^Read source/m);
    expect(lines.join("\n")).toMatch(/^Write to target/m);
    expect(printed(lines, scan, plan, String(plan), JSON.stringify([scan, plan]), result)).not.toContain(MARKER);
  });
}

describe.each([
  ["the URL's login", (password) => ({ url: database.urlFor(user, password) })],
  ["a parameter of the URL", (password) => ({ url: `jdbc:${bare}?user=${user}&password=${password}` })],
  ["a parameter in capitals", (password) => ({ url: `${bare}?user=${user}&PASSWORD=${password}` })],
  ["the option", (password) => ({ url: bare, user, password })],
  ["the option in mixed case", (password) => ({ url: bare, user, PassWord: password })],
])("a password in %s", (_form, loginWith) => testsOf(loginWith));

describeUnlessMissing(missingForOdbc("postgresql"), "A password in an ODBC string", () => {
  testsOf((password) => ({ url: odbcUrl(database.urlFor(user, password)) }));
});
