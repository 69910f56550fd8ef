// SQLite's calls block, so each connection has a thread of its own, which runs this file.

import { existsSync } from "node:fs";
import { parentPort } from "node:worker_threads";

import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from "@photostructure/sqlite";

import type { Chunk, LoadTarget, Row } from "../core/messages.js";
import { insertsOf, withZeroCharacters } from "./parameters.js";
import { type Command, errorReply } from "./remote.js";
import type { SqliteTarget } from "./sqlite.js";
import { TaggedRowWriter, type Value } from "./tagged-rows.js";

/** Rows that are slow to come are still passed on this often, and a close is noticed. */
const LONGEST_WAIT_MILLISECONDS = 200;

let database: DatabaseSyncInstance;
/** The driver's iterator does not keep its statement alive, and crashes if that is collected. */
let cursor: { statement: unknown; rows: Iterator<Value[]> } | undefined;
const inserts = new Map<string, StatementSyncInstance>();
const writer = new TaggedRowWriter();

function open({ path, writes, missing, busyMilliseconds }: SqliteTarget): void {
  if (writes && missing === "refuse" && !existsSync(path)) throw new Error("there is no such file");
  const isImagined = missing === "imagine" && !existsSync(path);
  database = new DatabaseSync(isImagined ? ":memory:" : path, { readOnly: !writes, timeout: busyMilliseconds });
}

function load(script: LoadTarget, chunk: Chunk): void {
  for (const [sql, parameters] of insertsOf(script, chunk)) {
    if (!inserts.has(sql)) inserts.set(sql, database.prepare(sql));
    inserts.get(sql)?.run(...parameters.map(withZeroCharacters));
  }
}

function textRows(sql: string): Row[] {
  const statement = database.prepare(sql);
  statement.setReadBigInts(true);
  const rows = statement.all() as Record<string, bigint | number | string | null>[];
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value?.toString() ?? null])),
  );
}

function startScan(sql: string): void {
  const statement = database.prepare(sql);
  statement.setReadBigInts(true);
  statement.setReturnArrays(true);
  cursor = { statement, rows: statement.iterate() as Iterator<Value[]> };
}

function nextChunk(): Uint8Array<ArrayBuffer> {
  const deadline = Date.now() + LONGEST_WAIT_MILLISECONDS;
  while (cursor && !writer.isFull && Date.now() < deadline) {
    const row = cursor.rows.next();
    if (row.done) {
      writer.writeEnd();
      cursor = undefined;
    } else {
      writer.writeRow(row.value);
    }
  }
  return writer.take();
}

function close(): void {
  cursor?.rows.return?.();
  // It is unset if opening failed.
  const opened = database as DatabaseSyncInstance | undefined;
  // The driver keeps a closed connection, with its transaction, until its statements are collected.
  if (opened?.isTransaction) opened.exec("ROLLBACK");
  opened?.close();
}

function run(command: Command<SqliteTarget>): unknown {
  switch (command.op) {
    case "open":
      return open(command.target);
    case "load":
      return load(command.script, command.chunk);
    case "execute":
      return database.exec(command.sql);
    case "rows":
      return textRows(command.sql);
    case "columns":
    case "catalog":
      throw new Error("the columns of SQLite are read from its catalog");
    case "scan":
      return startScan(command.script.sql);
    case "next":
      return nextChunk();
    case "close":
      return close();
  }
}

parentPort?.on("message", (command: Command<SqliteTarget>) => {
  try {
    const result = run(command);
    parentPort?.postMessage({ result }, result instanceof Uint8Array ? [result.buffer as ArrayBuffer] : []);
  } catch (error) {
    parentPort?.postMessage(errorReply(error));
  }
  if (command.op === "close") parentPort?.close();
});
