import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";

const SHARDS = ["east", "north", "west"];
const ORDERS_PER_SHARD = 10_000;

function ordersSql(shard: number): string {
  return `
    CREATE TABLE orders (
      id INTEGER PRIMARY KEY, customer TEXT NOT NULL, total DECIMAL(10,2), placed DATE, shipped BOOLEAN
    );
    WITH RECURSIVE counter(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM counter WHERE n < ${ORDERS_PER_SHARD - 1}),
      ids(id) AS (SELECT n * ${SHARDS.length} + ${shard + 1} FROM counter)
    INSERT INTO orders
    SELECT id, printf('customer-%03d', id * 37 % 500), (id * 7919 % 50000) / 100.0,
      date('2025-01-01', '+' || (id * 13 % 365) || ' days'), CASE WHEN id % 10 THEN id % 4 > 0 END
    FROM ids`;
}

/** Makes the shards that are not in the folder yet, and returns the URLs of all of them. */
export async function makeDemoShards(folder: string): Promise<string[]> {
  const { DatabaseSync } = await import("@photostructure/sqlite");
  mkdirSync(folder, { recursive: true });
  return SHARDS.map((name, shard) => {
    const path = join(folder, `${name}.db`);
    if (!existsSync(path)) {
      const partial = `${path}.partial`;
      rmSync(partial, { force: true });
      const database = new DatabaseSync(partial);
      database.exec(ordersSql(shard));
      database.close();
      renameSync(partial, path);
    }
    return `sqlite:${path}`;
  });
}
