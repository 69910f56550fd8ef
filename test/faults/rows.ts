import { Int32, Int64, Table, Utf8, vectorFromArray } from "apache-arrow";

export const ROWS = 4000;

/** A span of rows is `{ first, count, version }`, and every client makes the same ones from it. */
export function rowsOf({ first, count, version }) {
  return Array.from({ length: count }, (_, at) => ({ id: first + at, version, note: noteOf(first + at) }));
}

function noteOf(id) {
  return `row ${id} ${"x".repeat(id % 50)}.`;
}

export function asArrow(rows) {
  const column = (type, value) => vectorFromArray(rows.map(value), type);
  return new Table({
    id: column(new Int64(), (row) => BigInt(row.id)),
    version: column(new Int32(), (row) => row.version),
    note: column(new Utf8(), (row) => row.note),
  });
}

/** Equal for the same rows in any order. A table that does not exist is `undefined`. */
export function fingerprint(rows) {
  return rows
    ?.map(({ id, version, note }) => `${id}|${version}|${note}`)
    .sort()
    .join("\n");
}

export function outline(rows) {
  if (!rows) return "no table";
  const counts = new Map();
  for (const { version } of rows) counts.set(version, (counts.get(version) ?? 0) + 1);
  return [...counts].map(([version, count]) => `${count} rows of version ${version}`).join(" and ") || "no rows";
}
