// IRIS has no server here. So each of its cases is run with plain names and values and again with hostile ones, and
// the two must give the same tokens of SQL, but for what is inside the quotes.

import { expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { seeded } from "../node/support/random.js";
import { hostileText } from "./support/hostile-text.js";
import { COUNT, SEED } from "./support/settings.js";
import { plannerCalls } from "./support/written-calls.js";

const STATEMENT = /^(SELECT|INSERT|UPDATE|DELETE|CREATE|ALTER|DROP|LOCK) /;
const TOKEN = /'(?:[^']|'')*'|"(?:[^"]|"")*"|--.*|\/\*[^]*?\*\/|[\w%$]+|\S/g;
const PLAIN = { table: "plain_table", number: "plain_number", text: "plain_text", value: "plainvalue" };

const core = await newCore();
const calls = plannerCalls().filter(({ op, request }) => op !== "connection" && /^IRIS:/.test(request.options.url));

/** A quote is escaped by doubling it, and a backslash means nothing. */
function tokensOf(sql) {
  return sql.match(TOKEN).map((token) => {
    const quote = /^['"]./s.test(token) ? token[0] : "";
    return quote ? { quote, text: token.slice(1, -1).replaceAll(quote + quote, quote) } : { text: token };
  });
}

function renamed(call, words) {
  const quoted = (name) => `"${name.replaceAll('"', '""')}"`;
  return JSON.parse(JSON.stringify(call), function (key, value) {
    if (key === "dbtable" && value === "t") return quoted(words.table);
    if (key === "shard" && value === "n, s") return [words.number, words.text];
    if (["description", "class_name"].includes(key)) return words.value;
    if (key === "value" && ["s", words.text].includes(this.column)) return words.value;
    return value === "n" ? words.number : value === "s" ? words.text : value;
  });
}

/** Of each step of the dialogue. */
function statementsOf(call) {
  const statements = [];
  for (let count = 0; count <= call.answers.length; count++) {
    try {
      JSON.stringify(core.call(call.op, { ...call, answers: call.answers.slice(0, count) }), (_, value) => {
        if (typeof value === "string" && STATEMENT.test(value)) statements.push(value);
        return value;
      });
    } catch (error) {
      if (error.name !== "ShardwiseError") throw error;
    }
  }
  return statements;
}

/** A word within longer text, such as a pattern or the ledger's JSON, has further escapes. There the quotes must do. */
function withWords(token, words) {
  const role = Object.keys(PLAIN).find((name) => token.text.includes(PLAIN[name]));
  if (!role || !token.quote) return token;
  return { quote: token.quote, text: token.text === PLAIN[role] ? words[role] : expect.any(String) };
}

test("names and values stay data in the SQL for IRIS", { timeout: 0 }, () => {
  const random = seeded(SEED);
  const seen = new Set();
  for (const call of calls) {
    const plain = statementsOf(renamed(call, PLAIN));
    for (const sql of plain)
      for (const [word] of sql.matchAll(/plain_?[a-z]+/g)) seen.add(`${sql.split(" ")[0]} ${word}`);
    for (let round = 0; round < COUNT / 50; round++) {
      const words = Object.fromEntries(Object.keys(PLAIN).map((role) => [role, role + hostileText(random)]));
      const expected = plain.map((sql) => tokensOf(sql).map((token) => withWords(token, words)));
      expect(statementsOf(renamed(call, words)).map(tokensOf), JSON.stringify(words)).toEqual(expected);
    }
  }
  const selected = Object.values(PLAIN).map((word) => `SELECT ${word}`);
  const written = [
    "CREATE plain_text",
    "CREATE plainvalue",
    "INSERT plain_text",
    "UPDATE plain_text",
    "ALTER plain_table",
  ];
  expect([...seen]).toEqual(expect.arrayContaining([...selected, ...written]));
});
