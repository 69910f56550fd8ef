import { Json } from "../json/json";
import { parseJson } from "../json/parse";
import { stringifyJson } from "../json/stringify";
import { percentDecode, percentEncode } from "../options/server-url";

// A job's ledger, in the SQL that all databases share. Task -1 is the job's own record.

/** The target is as it was. */
export const LOADING = "loading";
/** The new table is whole, and the target has its rows once that has been renamed. */
export const RENAMING = "renaming";
/** In a database without transactions: the target is being filled, and may have some of the rows. */
export const COPYING = "copying";
export const PUBLISHED = "published";
export const ABANDONED = "abandoned";

export const LONGEST_NOTE = 2000;

export function createLedger(ledger: string, moreColumns: string = ""): string {
  const columns = `row_count DECIMAL(19,0), state VARCHAR(16), note VARCHAR(${LONGEST_NOTE})`;
  return `CREATE TABLE ${ledger} (task INTEGER NOT NULL PRIMARY KEY, ${columns}${moreColumns})`;
}

/** Percent-encoded, the note means the same in every database's strings. It never holds SQL to be run. */
export function recordJob(ledger: string, note: Json): string {
  const text = percentEncode(stringifyJson(note));
  return `INSERT INTO ${ledger} (task, row_count, state, note) VALUES (-1, 0, '${LOADING}', '${text}')`;
}

export function parseNote(text: string): Json {
  const note = parseJson(percentDecode(text));
  return note ? note : Json.object();
}

export function readJob(ledger: string): string {
  return `SELECT state, note FROM ${ledger} WHERE task = -1`;
}

export function changeState(ledger: string, from: string, to: string): string {
  return `UPDATE ${ledger} SET state = '${to}' WHERE task = -1 AND state = '${from}'`;
}

/** It runs in the transaction that loads the task's rows, so a second attempt breaks the key and is undone. */
export function recordTask(ledger: string, task: i32, rows: string): string {
  return `INSERT INTO ${ledger} (task, row_count) VALUES (${task}, ${I64.parseInt(rows)})`;
}

export function readTask(ledger: string, task: i32): string {
  return `SELECT row_count FROM ${ledger} WHERE task = ${task}`;
}

export function sumRows(ledger: string): string {
  return `SELECT SUM(row_count) FROM ${ledger}`;
}
