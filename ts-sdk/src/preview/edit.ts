// The page and its server both make their requests here, so this file must run in a browser too.

import type { Request } from "../core/messages.js";
import { parseWhere } from "../filters/where.js";
import type { PlanField } from "../plan-types.js";

/** The clauses of a SELECT, as `read` takes them. */
export interface Selection {
  columns?: string[];
  where?: string;
  orderBy?: string;
  limit?: string;
  offset?: string;
}

export interface WriteTarget {
  table: string;
  mode: string;
}

/** All that the user of the page can change. */
export interface Edit extends Selection {
  options: Record<string, string>;
  parallelism: number;
  write?: WriteTarget;
}

/** The options that say where the rows are. */
export type SourceOptions = Record<string, unknown>;

/** A write that is only planned has no job, but its working tables need a name. */
const IMAGINED_JOB = "000000000000";
const IMAGINED_PROCESS = { machine: "preview", id: 1, time: "2000-01-01T00:00:00.000Z" };
const TABLE_OPTIONS = ["table", "table.name", "dbtable", "query", "preparequery"];

/** Letter case and `_` do not matter in an option's name. */
export function optionKey(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

export function namesTable(option: string): boolean {
  return TABLE_OPTIONS.includes(optionKey(option));
}

export function readRequest(source: SourceOptions, edit: Edit): Request {
  return {
    host: { kind: "node", parallelism: edit.parallelism },
    options: { ...edit.options, ...source },
    columns: edit.columns,
    filters: edit.where === undefined ? [] : [parseWhere(edit.where)],
    orderBy: edit.orderBy === undefined ? undefined : [edit.orderBy],
    limit: edit.limit,
    offset: edit.offset,
  };
}

/** The plan of writing rows with that schema to the source's own database. It never runs. */
export function plannedWriteRequest(read: Request, target: WriteTarget, schema: PlanField[]): Request {
  const shared = Object.entries(read.options).filter(([name]) => !namesTable(name) && optionKey(name) !== "mode");
  return {
    host: read.host,
    options: { ...Object.fromEntries(shared), table: target.table, mode: target.mode },
    write: {
      planOnly: true,
      job: IMAGINED_JOB,
      process: IMAGINED_PROCESS,
      schema: schema.map(({ name, type, nullable }) => ({ name, type, nullable })),
    },
  };
}
