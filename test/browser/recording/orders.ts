// The rows of the samples, as SQL that every database takes. `n` counts from 1.

import { REGIONS, type Shape } from "../../../ts-sdk/preview/samples/catalog.js";

export const ROWS = 1_200_000;
const SECONDS_IN_YEAR = 365 * 24 * 3600;

/** Of ten rows, the regions have four, three, two and one. */
const REGION = `CASE WHEN n % 10 < 4 THEN '${REGIONS[0]}' WHEN n % 10 < 7 THEN '${REGIONS[1]}'
  WHEN n % 10 < 9 THEN '${REGIONS[2]}' ELSE '${REGIONS[3]}' END`;

export interface Flavour {
  /** A FROM item with the column `n`. */
  counter(rows: number): string;
  /** The time so many seconds into 2025. */
  time(seconds: string): string;
}

export function columnDefinitions(openDecimal: string, timestamp: string): string {
  return `id BIGINT NOT NULL, customer_id INTEGER NOT NULL, region VARCHAR(16) NOT NULL, status VARCHAR(16) NOT NULL,
    total DECIMAL(12,2), fx_rate ${openDecimal}, placed_at ${timestamp}, note VARCHAR(200)`;
}

/** In the skewed table, one customer has placed four orders in ten. */
function customer(shape: Shape): string {
  const anyone = "n * 7919 % 9001 + 1";
  return shape === "skewed" ? `CASE WHEN n % 5 < 2 THEN 4242 ELSE ${anyone} END` : anyone;
}

/** With a region, only the rows of its shard. */
export function ordersSql(flavour: Flavour, shape: Shape, region?: string, rows = ROWS): string {
  const seconds = `n * ${Math.floor(SECONDS_IN_YEAR / rows)}`;
  return `SELECT n, ${customer(shape)}, ${REGION},
      CASE WHEN n % 23 = 0 THEN 'returned' WHEN n % 7 = 0 THEN 'open' ELSE 'shipped' END,
      (n * 104729 % 997 + 3) / 2.0, 1 + n % 11 / 8.0, ${flavour.time(`${seconds} - ${seconds} % 3600`)},
      CASE WHEN n % 13 = 0 THEN 'gift wrap' WHEN n % 17 = 0 THEN 'leave at the door' END
    FROM ${flavour.counter(rows)} ${region ? `WHERE ${REGION} = '${region}'` : ""}`;
}

export const POSTGRESQL: Flavour = {
  counter: (rows) => `generate_series(1, ${rows}::int8) AS n`,
  time: (seconds) => `TIMESTAMP '2025-01-01' + make_interval(secs => ${seconds})`,
};

export const MARIADB: Flavour = {
  counter: (rows) => `(SELECT CAST(seq AS SIGNED) AS n FROM seq_1_to_${rows}) AS counter`,
  time: (seconds) => `TIMESTAMP '2025-01-01 00:00:00' + INTERVAL (${seconds}) SECOND`,
};

export const SQLITE: Flavour = {
  counter: (rows) => `(WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c LIMIT ${rows}) SELECT n FROM c)`,
  time: (seconds) => `datetime('2025-01-01', (${seconds}) || ' seconds')`,
};
