import { ROWS, rowsOf } from "./rows.js";

export const OLD = { first: 0, count: ROWS, version: 0 };

const added = (old, fresh) => [...(old ?? []), ...fresh];
const replaced = (_old, fresh) => fresh;

function merged(old, fresh) {
  const ids = new Set(fresh.map((row) => row.id));
  return [...(old ?? []).filter((row) => !ids.has(row.id)), ...fresh];
}

/** Each kind of write, and what it must make of the rows that it finds. */
const KINDS = {
  create: { options: { mode: "append" }, makesTable: true, effect: added, first: (version) => 10 * ROWS * version },
  append: { options: { mode: "append" }, effect: added, first: (version) => 10 * ROWS * version },
  upsert: { options: { mode: "append", upsert: "id" }, effect: merged, first: (version) => 1000 * version },
  overwrite: { options: { mode: "overwrite", truncate: true }, effect: replaced, first: (version) => 500 * version },
  replace: {
    options: { mode: "overwrite", truncate: false },
    makesTable: true,
    effect: replaced,
    first: (version) => 700 * version,
  },
};

export const WRITE_KINDS = Object.keys(KINDS);

export function writeOf(kind, site, version) {
  const { options, makesTable, effect, first } = KINDS[kind];
  const span = { first: first(version), count: ROWS, version };
  return {
    call: { action: "write", span, options: { ...site.options, ...options, ...(makesTable && site.newTable) } },
    applyTo: (old) => effect(old, rowsOf(span)),
  };
}
