import { Json } from "../json/json";
import { stringifyJson } from "../json/stringify";
import { percentEncode } from "../options/server-url";
import { createLedger, LONGEST_NOTE, parseNote, PUBLISHED } from "../writing/ledger";

// The ledgers of a spread job, version 2 of the working tables. docs/sharding.md describes them.

/** Every shard is to be published. The lead's decision is this, `ABANDONED`, or when all are, `PUBLISHED`. */
export const DECIDED = "decided";

/** The lead lists the job's databases. Each of those has what it takes to publish it without the job. */
export const SITES = "sites";
export const INTENT = "intent";

const OWN_TASK = -1;
const DECISION_TASK = -2;
const PUBLISHED_TASK = -3;
const FIRST_SITES_TASK = -1000;
const FIRST_INTENT_TASK = -1000000;

export function createSiteLedger(ledger: string): string {
  return createLedger(ledger, ", total_count DECIMAL(19,0)");
}

function insert(ledger: string, task: i32, state: string, note: string): string {
  return `INSERT INTO ${ledger} (task, row_count, state, note) VALUES (${task}, 0, '${state}', '${note}')`;
}

/** `kind` is `SITES` or `INTENT`. The text is cut into as many rows as it needs. */
export function recordDocument(ledger: string, kind: string, document: Json): string[] {
  const text = percentEncode(stringifyJson(document));
  const first = kind == SITES ? FIRST_SITES_TASK : FIRST_INTENT_TASK;
  const statements: string[] = [];
  for (let start = 0; start < text.length; start += LONGEST_NOTE) {
    statements.push(insert(ledger, first - statements.length, kind, text.substring(start, start + LONGEST_NOTE)));
  }
  return statements;
}

/** The key lets only one decision in, so a job and a recovery cannot both make theirs. */
export function recordDecision(ledger: string, decision: string): string {
  return insert(ledger, DECISION_TASK, decision, "");
}

export function closeDecision(ledger: string): string {
  return `UPDATE ${ledger} SET state = '${PUBLISHED}' WHERE task = ${DECISION_TASK}`;
}

/** It runs in the transaction that publishes, so a second one breaks the key and is undone. */
export function recordPublished(ledger: string): string {
  return insert(ledger, PUBLISHED_TASK, PUBLISHED, "");
}

/** `total` counts the attempt's rows in all databases, in the one where it commits first. Elsewhere it is 0. */
export function recordShare(ledger: string, task: i32, rows: i64, total: i64): string {
  return `INSERT INTO ${ledger} (task, row_count, total_count) VALUES (${task}, ${rows}, ${total})`;
}

export function sumShares(ledger: string): string {
  return `SELECT SUM(row_count) AS here, SUM(total_count) AS promised FROM ${ledger}`;
}

export function readRecords(ledger: string): string {
  return `SELECT task, state, note FROM ${ledger} WHERE task < 0 ORDER BY task DESC`;
}

/** What a ledger says besides its tasks. */
export class Records {
  note: Json = Json.object();
  /** "" if there is none yet. */
  decision: string = "";
  isPublished: bool = false;
  private readonly documents: Map<string, string> = new Map();

  /** Values are taken by their places, as databases differ in the case of names. */
  constructor(rows: Json) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows.at(i);
      const task = I32.parseInt(row.valueAt(0).scalar);
      const state = row.valueAt(1).scalar;
      if (task == OWN_TASK) this.note = parseNote(row.valueAt(2).scalar);
      else if (task == DECISION_TASK) this.decision = state;
      else if (task == PUBLISHED_TASK) this.isPublished = true;
      else this.documents.set(state, this.textOf(state) + row.valueAt(2).scalar);
    }
  }

  document(kind: string): Json {
    return parseNote(this.textOf(kind));
  }

  private textOf(kind: string): string {
    return this.documents.has(kind) ? this.documents.get(kind) : "";
  }
}
