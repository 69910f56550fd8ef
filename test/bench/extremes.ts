import { mkdirSync } from "node:fs";
import { join } from "node:path";

import { venvProgram } from "../../scripts/commands.js";
import { startPostgres } from "../servers/postgres.js";
import { BENCH_FOLDER, psql } from "./peers.js";
import { HERE, race, runSparkJob } from "./race.js";
import { type Measurement, printTable } from "./report.js";

const COLUMN_COUNT = 1000;
const WIDE_ROWS = 10_000;
/** Each gives 32 bytes, and the server cannot compress them much. */
const HASHES = "generate_series(1, 100000000 / 32) n";

const WIDE_VALUES = ["n + #", "(n * #)::float8 / 4", "nullif('v' || (n + #) % 97, 'v0')", "date '2000-01-01' + n % #"];

function wideSelect(): string {
  const items = Array.from({ length: COLUMN_COUNT }, (_, place) => {
    return `${WIDE_VALUES[place % WIDE_VALUES.length]?.replace("#", String(place + 1))} AS c${place}`;
  });
  return `SELECT ${items.join(", ")} FROM generate_series(1, ${WIDE_ROWS}) n`;
}

const SHAPES = [
  { title: "1,000 columns", table: "wide", select: wideSelect(), digest: "count(*), sum(hashtext(t::text))" },
  {
    title: "100 MB of text",
    table: "long_text",
    select: `SELECT string_agg('é' || substr(md5(n::text), 3), '') AS v FROM ${HASHES}`,
    digest: "md5(v)",
  },
  {
    title: "100 MB of binary",
    table: "long_bytes",
    select: `SELECT string_agg(sha256(int4send(n)), '') AS v FROM ${HASHES}`,
    digest: "md5(v)",
  },
];

/** A job reads a table into memory, and then writes that to a new one. */
interface Halves {
  read: Measurement;
  write: Measurement;
}

function inProcess(...command: string[]): Halves {
  return race({ job: command }, 0)[0]?.runs[0] as unknown as Halves;
}

const HOSTS: Record<string, (url: string, table: string) => Halves> = {
  Node: (url, table) => inProcess(process.execPath, join(HERE, "extremes-node.mjs"), url, table),
  Python: (url, table) => inProcess(venvProgram("python"), join(HERE, "extremes_python.py"), url, table),
  Spark: (url, table) => runSparkJob<Halves>("extremes_spark.py", { url, table, heap: "2g" }),
};

function cellsOf({ seconds, peakBytes }: Measurement): string[] {
  return [seconds.toFixed(2), (peakBytes / 1e6).toFixed(0)];
}

export async function benchExtremes(hosts: string[]): Promise<void> {
  mkdirSync(BENCH_FOLDER, { recursive: true });
  const server = await startPostgres({ shared_buffers: "1GB", max_wal_size: "8GB", autovacuum: "off" });
  const { url } = server;
  const rows: string[][] = [];
  try {
    for (const { title, table, select, digest } of SHAPES) {
      const expected = psql(url, `CREATE TABLE ${table} AS ${select}`, `SELECT ${digest} FROM ${table} t`);
      for (const [host, copy] of Object.entries(HOSTS)) {
        if (!hosts.includes(host.toLowerCase())) continue;
        const { read, write } = copy(url, table);
        const written = psql(url, `SELECT ${digest} FROM written t`, "DROP TABLE written", "CHECKPOINT");
        if (written !== expected) throw new Error(`${title}, in ${host}: the copy differs from its source.`);
        rows.push([title, host, ...cellsOf(read), ...cellsOf(write)]);
      }
    }
  } finally {
    await server.stop();
  }
  printTable("Extremes", ["Table", "Host", "Read, seconds", "Peak MB", "Write, seconds", "Peak MB by then"], rows);
}
