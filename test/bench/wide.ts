import { psql } from "./peers.js";
import { type BenchTable, counted } from "./table.js";

const ROWS_AT_SCALE_1 = 1_200_000;

/** So many columns of a type, the percentage of NULLs in each, and their value for a random whole number `#`. */
const KINDS: [count: number, type: string, nulls: number, value: string][] = [
  [14, "integer", 70, "# % 1000000"],
  [6, "bigint", 70, "# * 1000"],
  [10, "double precision", 70, "# / 7.0"],
  [5, "numeric(15,2)", 70, "# / 100.0"],
  [8, "timestamp", 70, "timestamp '2000-01-01' + # * interval '0.3 s'"],
  [5, "boolean", 50, "# % 3 = 0"],
  [8, "text", 60, "left(md5(#::text), 4 + (# % 20)::int)"],
  [3, "text", 50, "repeat(md5(#::text) || ' größe ', 5 + (# % 20)::int)"],
];

/** 60 columns that are mostly NULL. Three have text of 200 to 1,000 bytes. */
export function loadWide(url: string, scale: number): BenchTable {
  const kinds = KINDS.flatMap((kind) => Array.from({ length: kind[0] }, () => kind));
  const columns = ["id bigint NOT NULL", ...kinds.map(([, type], at) => `c${at + 1} ${type}`)].join(", ");
  const values = kinds.map(([, , nulls, value], at) => {
    const random = (seed: number): string => `(hashint8extended(id, ${seed}) & 2147483647)`;
    return `CASE WHEN ${random(at + 100)} % 100 >= ${nulls} THEN ${value.replaceAll("#", random(at))} END`;
  });
  const ids = `generate_series(1::bigint, ${Math.round(ROWS_AT_SCALE_1 * scale)}) id`;
  psql(
    url,
    `CREATE TABLE wide (${columns})`,
    `INSERT INTO wide SELECT id, ${values.join(", ")} FROM ${ids}`,
    "ALTER TABLE wide ADD PRIMARY KEY (id)",
    "VACUUM (FREEZE, ANALYZE) wide",
    "CHECKPOINT",
  );
  return counted(url, { name: "wide", key: "id", text: `c${kinds.length}`, columns, heldRowBytes: 5000 });
}
