import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";

import { run } from "../../scripts/commands.js";
import { BENCH_FOLDER, mariadb, psql, TPCHGEN_PROGRAM } from "./peers.js";
import { type BenchTable, counted } from "./table.js";

/** The columns and types of the TPC-H specification. */
export const LINEITEM_COLUMNS = `
  l_orderkey bigint NOT NULL, l_partkey integer NOT NULL, l_suppkey integer NOT NULL, l_linenumber integer NOT NULL,
  l_quantity decimal(15,2) NOT NULL, l_extendedprice decimal(15,2) NOT NULL, l_discount decimal(15,2) NOT NULL,
  l_tax decimal(15,2) NOT NULL, l_returnflag char(1) NOT NULL, l_linestatus char(1) NOT NULL,
  l_shipdate date NOT NULL, l_commitdate date NOT NULL, l_receiptdate date NOT NULL,
  l_shipinstruct char(25) NOT NULL, l_shipmode char(10) NOT NULL, l_comment varchar(44) NOT NULL`;

export function lineitemIn(url: string): BenchTable {
  const columns = LINEITEM_COLUMNS.replace(/(var)?char\(\d+\)/g, "text");
  return counted(url, { name: "lineitem", key: "l_orderkey", text: "l_comment", columns, heldRowBytes: 1400 });
}

export function lineitemCsv(scale: number): string {
  const folder = join(BENCH_FOLDER, `tpch-${scale}`);
  if (!existsSync(folder)) {
    const flags = ["--scale-factor", String(scale), "--tables", "lineitem", "--output-dir", `${folder}.partial`];
    run(TPCHGEN_PROGRAM, ["csv", ...flags], { quiet: true });
    renameSync(`${folder}.partial`, folder);
  }
  return join(folder, "lineitem.csv");
}

export function loadIntoPostgres(url: string, scale: number): BenchTable {
  psql(
    url,
    `CREATE TABLE lineitem (${LINEITEM_COLUMNS})`,
    `\\copy lineitem FROM '${lineitemCsv(scale).replaceAll("'", "''")}' (FORMAT csv, HEADER)`,
    "ALTER TABLE lineitem ADD PRIMARY KEY (l_orderkey, l_linenumber)",
    "VACUUM (FREEZE, ANALYZE)",
    "CHECKPOINT",
  );
  return lineitemIn(url);
}

export function loadIntoMariadb(url: string, scale: number): void {
  mariadb(
    url,
    `CREATE TABLE lineitem (${LINEITEM_COLUMNS}, PRIMARY KEY (l_orderkey, l_linenumber));
    LOAD DATA LOCAL INFILE '${lineitemCsv(scale).replaceAll("'", "''")}' INTO TABLE lineitem
      FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '"' IGNORE 1 LINES;
    ANALYZE TABLE lineitem`,
  );
}
