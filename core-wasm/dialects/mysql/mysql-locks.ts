import { WorkingTables } from "../../writing/working-tables";

// A running job holds a named lock, by whichever URL it reached the server.

export const WAIT_SECONDS = 60;

export function takeLock(tables: WorkingTables): string {
  return `DO GET_LOCK('${tables.lockName}', ${WAIT_SECONDS})`;
}

export function isLockedSql(tables: WorkingTables): string {
  return `SELECT IS_USED_LOCK('${tables.lockName}') IS NOT NULL AS running`;
}

/** A wait that runs out is no error by itself, and a subquery of two rows is one. */
export function awaitLock(tables: WorkingTables): string[] {
  return [
    `SET @shardwise_free = GET_LOCK('${tables.lockName}', ${WAIT_SECONDS}) <=> 1`,
    "SET @shardwise_free = (SELECT 1 UNION ALL SELECT 1 FROM DUAL WHERE NOT @shardwise_free)",
  ];
}
