import { WorkingTables } from "../../writing/working-tables";

// A running job holds an advisory lock, by whichever URL it reached the server.

/** The letters "SW". In a key of 64 bits, they stand above the job's 48. */
export const LOCK_SPACE: i64 = 0x5357;

export const MINUTE_TO_LOCK = "SET LOCAL lock_timeout = '60s'";

/** A connection that is stuck must not keep a failed job from reporting. */
export function withinAMinute(statement: string): string[] {
  return ["BEGIN", MINUTE_TO_LOCK, statement, "COMMIT"];
}

export function lockKey(tables: WorkingTables): i64 {
  return (LOCK_SPACE << 48) + tables.lockNumber;
}

export function takeLock(tables: WorkingTables): string {
  return `SELECT pg_catalog.pg_advisory_lock(${lockKey(tables)})`;
}

export function isLockedSql(tables: WorkingTables): string {
  return `SELECT (NOT pg_catalog.pg_try_advisory_xact_lock(${lockKey(tables)}))::text AS running`;
}

export function awaitLock(tables: WorkingTables): string[] {
  return withinAMinute(`SELECT pg_catalog.pg_advisory_xact_lock(${lockKey(tables)})`);
}
