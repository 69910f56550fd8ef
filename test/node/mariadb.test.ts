import { inspect } from "node:util";

import { plan, read } from "shardwise";
import { afterAll, beforeAll, expect, inject, test } from "vitest";

import { adminConnection } from "./support/admin.js";
import { describeUnlessMissing, missingForMariadb } from "./support/optional.js";
import { cutAfter } from "./support/proxy.js";
import { failureOf, readColumn } from "./support/rows.js";

describeUnlessMissing(missingForMariadb(), "MariaDB", () => {
  const url = inject("mariadbUrl").replace(/test$/, "own");
  let admin;
  let tables = 0;

  beforeAll(async () => {
    admin = await adminConnection(inject("mariadbUrl"));
    for (const sql of ["CREATE DATABASE own", "USE own", "SET sql_mode = '', time_zone = '+00:00'"])
      await admin.execute(sql);
    await admin.execute(
      "CREATE TABLE big (id int PRIMARY KEY, name varchar(200), KEY (name)) SELECT seq AS id, rpad(seq, 200, 'x') AS name FROM seq_1_to_100000",
    );
  });
  afterAll(() => admin.close());

  async function tableOf(type, values) {
    const table = `t${tables++}`;
    await admin.execute(`CREATE TABLE ${table} (v ${type})`);
    await admin.execute(`INSERT INTO ${table} VALUES ${values.map((value) => `(${value})`)}`);
    return table;
  }

  const sessions = () =>
    admin.rows("SELECT STATE FROM information_schema.PROCESSLIST WHERE DB = 'own' AND ID <> CONNECTION_ID()");

  // prettier-ignore
  test.each([
    ["tinyint(1)", ["-3", "0", "1", "9"], "int8"],
    ["tinyint unsigned", ["255"], "int16"],
    ["smallint unsigned", ["65535"], "int32"],
    ["mediumint unsigned", ["16777215"], "int32"],
    ["int unsigned", ["4294967295"], "int64"],
    ["bigint unsigned", ["18446744073709551615"], "decimal(20,0)"],
    ["int(5) zerofill", ["12"], "int64"],
    ["decimal(38,10)", [`-${"9".repeat(28)}.${"9".repeat(10)}`], "decimal(38,10)"],
    ["float", ["16777216", "1.2345678"], "float32"],
    ["double", ["0.30000000000000004"], "float64"],
    ["bit(1)", ["1"], "boolean", ["true"]],
    ["bit(12)", ["258"], "binary", ["\\x0102"]],
    ["year", ["2155"], "int16"],
    ["time(6)", ["'30:00:00'", "'-02:00:00.000001'"], "duration", ["30:00:00", "-02:00:00.000001"]],
    ["timestamp(3) NULL", ["'2038-01-19 03:14:07.5'"], "timestamptz", ["2038-01-19T03:14:07.500000Z"]],
    ["varchar(9) CHARACTER SET latin1", ["'é€'", "'a\\0b'"], "text", ["é€", "a\0b"]],
    ["varbinary(9)", ["x'00ff'"], "binary", ["\\x00ff"]],
    ["enum('b', 'a')", ["'a'"], "text", ["a"]],
    ["set('b', 'a')", ["'a,b'"], "text", ["b,a"]],
    ["json", [`'{"a": 1}'`], "text", ['{"a": 1}']],
    ["uuid", ["'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'"], "text", ["a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"]],
    ["inet6", ["'::1'"], "text", ["::1"]],
  ])("%s holding %j is read exactly as %s", async (type, values, arrowType, expected = values) => {
    const table = await tableOf(type, [...values, "NULL"]);
    for (const source of [table, `SELECT v FROM ${table}`]) {
      expect((await plan({ url, table: source })).schema[0].type).toBe(arrowType);
      expect(await readColumn({ url, table: source })).toEqual([...expected, null]);
    }
  });

  test.each(["date", "datetime NOT NULL", "timestamp NULL"])(
    "a zero %s is an error or NULL, and IS NULL agrees",
    async (type) => {
      const table = await tableOf(type, ["'0000-00-00'", "'2021-00-09'", "'2021-03-09'"]);
      await expect(readColumn({ url, table })).rejects.toThrow(/^VALUE_UNREPRESENTABLE: column "v"/);
      expect(await readColumn({ url, table, where: "v IS NULL" })).toEqual([]);
      expect(await readColumn({ url, table, where: "v IS NULL", unrepresentable: "null" })).toEqual([null, null]);
      expect(await readColumn({ url, table, where: "v < '2022-01-01'", unrepresentable: "null" })).toHaveLength(1);
      expect(
        await readColumn({ url, table, partitionColumn: "v", numPartitions: 3, unrepresentable: "null" }),
      ).toHaveLength(3);
    },
  );

  test("trailing spaces count, also under a binary collation", async () => {
    const table = await tableOf("varchar(9) COLLATE utf8mb4_bin", ["'x'", "'x '"]);
    expect(await readColumn({ url, table, where: "v = 'x'" })).toEqual(["x"]);
    expect(await readColumn({ url, table, where: "v <> 'x'" })).toEqual(["x "]);
  });

  test.each(["", "NO_BACKSLASH_ESCAPES", "ANSI_QUOTES"])("a backslash is found with sql_mode %j", async (mode) => {
    const options = {
      url,
      table: await tableOf("text", ["'c:\\\\new'"]),
      sessionInitStatement: `SET sql_mode = '${mode}'`,
    };
    for (const where of ["v = 'c:\\new'", "v IN ('c:\\new', 'x')", "v LIKE 'c:\\\\%'"]) {
      expect(await readColumn({ ...options, where })).toEqual(["c:\\new"]);
    }
  });

  test("text that differs only after a long start is sorted right", async () => {
    for (const [type, length] of [
      ["varchar(2000)", 1900],
      ["mediumtext", 20_000],
    ]) {
      const table = await tableOf(
        type,
        ["b", "c", "a"].map((last) => `concat(repeat('😀', ${length}), '${last}')`),
      );
      expect((await readColumn({ url, table, orderBy: "v" })).map((text) => text.at(-1))).toEqual(["a", "b", "c"]);
    }
  });

  test("a large indexed key gives even partitions, whether it is spread evenly or not", async () => {
    for (const key of ["seq * 7", "IF(seq % 10, seq, seq * 1000)"]) {
      const table = `t${tables++}`;
      await admin.execute(`CREATE TABLE ${table} (k bigint, KEY (k)) SELECT ${key} AS k FROM seq_1_to_150000`);
      const sizes = [];
      for (const { sql } of (await plan({ url, table, numPartitions: 3 })).partitions) {
        sizes.push(Number((await admin.rows(`SELECT count(*) AS n FROM (${sql}) part`))[0].n));
      }
      expect(sizes.reduce((sum, size) => sum + size)).toBe(150_000);
      expect(Math.max(...sizes)).toBeLessThan(60_000);
    }
  });

  test("UUIDs of every version split evenly, each into one partition", async () => {
    await admin.execute(
      "CREATE TABLE uuids (u uuid PRIMARY KEY) SELECT INSERT(INSERT(md5(seq), 13, 1, 1 + seq % 7), 17, 1, 'a') AS u FROM seq_1_to_4000",
    );
    const options = { url, table: "uuids", partitionColumn: "u", numPartitions: 4 };
    const { partitions } = await plan(options);
    expect(partitions).toHaveLength(4);
    for (const { sql } of partitions) expect((await admin.rows(sql)).length).toBeLessThan(1200);
    const values = await readColumn(options);
    expect([values.length, new Set(values).size]).toEqual([4000, 4000]);
    const ofQuery = await readColumn({ ...options, table: "SELECT DISTINCT u FROM uuids" });
    expect(ofQuery.sort()).toEqual(values.sort());
  });

  test("an equality on indexed text uses the index", async () => {
    const [{ sql }] = (await plan({ url, table: "big", where: `name = '${"5".padEnd(200, "x")}'` })).partitions;
    expect(await admin.rows(`EXPLAIN ${sql}`)).toMatchObject([{ type: "ref", key: "name" }]);
  });

  test.each([
    ["LOGIN_FAILED", { url: url.replace("test-server-password", "m4rker") }],
    ["DATABASE_NOT_FOUND", { url: `${url}_missing` }],
    ["TLS_FAILED", { sslMode: "verify-full" }],
    ["QUERY_INVALID", { table: "SELECT * FORM big" }],
    ["QUERY_INVALID", { table: undefined, query: "DELETE FROM big" }],
    ["QUERY_CANCELLED", { table: "SELECT count(*) FROM big a, big b WHERE a.id + b.id < 0", queryTimeout: 1 }],
  ])("%s is one coded message (%#)", async (code, options) => {
    const error = await failureOf(read({ url, table: "big", ...options }).toTable());
    expect(error.code).toBe(code);
    expect(inspect(error)).not.toMatch(/m4rker|test-server-password/);
  });

  test("a connection that is lost in mid-read is an error", async () => {
    expect((await failureOf(read({ url: await cutAfter(url, 1_000_000), table: "big" }).toTable())).code).toBe(
      "CONNECTION_LOST",
    );
  });

  test("an abandoned read and an aborted statement leave no connection", async () => {
    for await (const _batch of read({ url, table: "big", batchBytes: 1000 })) break;
    await expect.poll(sessions).toEqual([]);

    const controller = new AbortController();
    const failure = failureOf(read({ url, query: "SELECT SLEEP(600)", signal: controller.signal }).toTable());
    await expect.poll(sessions, { timeout: 10_000 }).toEqual([{ STATE: "User sleep" }]);
    controller.abort();
    await failure;
    await expect.poll(sessions).toEqual([]);
  });
});
