import { Json } from "../json/json";
import { COPYING, parseNote, PUBLISHED, readJob, RENAMING } from "../writing/ledger";
import { Settlement, UNKNOWN } from "../writing/settlement";
import { Remains } from "./remains";

/** Sets the note, and gives the job's state. */
function readLedger(remains: Remains): string {
  const ledger = remains.tables.ledger;
  // A job that was running may have ended since the tables were listed.
  const record = remains.has(ledger)
    ? remains.steps.unlessMissing(remains.steps.attemptQuery("record", readJob(ledger)))
    : null;
  if (!record) return "";
  remains.note = parseNote(record.valueAt(1));
  return record.valueAt(0);
}

function settle(remains: Remains): Json | null {
  const settlement = new Settlement(remains.steps, remains.writer, remains.tables);
  const name = remains.note.getText("table");
  if (!settlement.findOut(remains.isPlainName(name) ? name : "") || !settlement.removeAll()) return null;
  if (settlement.state == PUBLISHED) return remains.report("finished", "The table has the job's rows.");
  const detail = settlement.state == UNKNOWN ? "It had no record." : "None of its working rows reached the table.";
  return remains.report("removed", detail);
}

/** For a job in one database. Null while it waits, or after a failure. */
export function recoverSingle(remains: Remains, wanted: Json): Json | null {
  const inquiry = remains.steps.inquiry;
  const tables = remains.tables;
  const state = readLedger(remains);
  const alive = !inquiry.halted ? remains.reportIfAlive(wanted) : null;
  if (alive && state == COPYING) {
    const doubt = `It is filling the table, or has failed at that. If it has ended, its rows are kept in ${tables.rows}.`;
    return remains.report("left", doubt);
  }
  if (alive || inquiry.halted) return alive;
  if (remains.has(tables.old) && state != PUBLISHED && !remains.isPlainName(remains.note.getText("table"))) {
    return remains.report(
      "left",
      "Its record is missing, and its _old table may be the only copy. Look at it by hand.",
    );
  }
  if (state == COPYING) {
    const advice = `Its rows are kept in ${tables.rows}. Compare the two, and then drop its working tables by hand.`;
    return remains.report("left", `It stopped while the table was filled, which may have none, some or all. ${advice}`);
  }
  if (!wanted.getFlag("listOnly")) return settle(remains);
  const isRenamed = !remains.has(tables.fresh) || remains.has(tables.old);
  return remains.reportDead(state == PUBLISHED || (state == RENAMING && isRenamed));
}
