import { writeFileSync } from "node:fs";
import { join } from "node:path";

import * as arrow from "apache-arrow";
import { read, write } from "shardwise";
import { describe, expect, test } from "vitest";

import { cli } from "./support/cli.js";
import { scratchFolder } from "./support/files.js";
import { kineticaStandIn } from "./support/kinetica.js";
import { failureOf, range } from "./support/rows.js";

const db = await kineticaStandIn();
const { server, options, append, rows, sql } = db;
const folder = scratchFolder();
const PEOPLE = { id: "int32", name: "text" };
const people = (first, last) => range(first, last).map((id) => [String(id), `name ${id}`]);
const { urlWithLogin } = server;

describe("types", () => {
  test("each is created as the connector created it, and read back as it was written", async () => {
    const values = {
      id: ["int32", "int", "-2147483648"],
      a: ["boolean", "int8", "true", "1"],
      b: ["int8", "int8", "-128"],
      c: ["int16", "int16", "32767"],
      d: ["int64", "long", "-9223372036854775808"],
      e: ["float32", "float", "0.5"],
      f: ["float64", "double", "NaN"],
      g: ["decimal(27,9)", "decimal(27,9)", "-123456789012345678.123456780"],
      h: ["decimal(38,18)", "decimal(27,9)", "0.5", "0.500000000"],
      i: ["text", "string", "é😀'\\".repeat(40)],
      j: ["binary", "bytes", "00ff", "\\x00ff"],
      k: ["date", "date", "1000-01-01"],
      l: ["time", "time", "23:59:59"],
      m: ["timestamp", "datetime", "1969-12-31 23:59:59.999", "1969-12-31T23:59:59.999000"],
      n: ["timestamptz", "timestamp", "2900-12-31 23:59:59.999", "2900-12-31T23:59:59.999000Z"],
    };
    const cases = Object.values(values);
    const columns = Object.fromEntries(Object.entries(values).map(([name, [type]]) => [name, type]));
    await append("everything", columns, [cases.map(([, , value]) => value), cases.map(() => null)]);
    expect(db.columns("everything").map((column) => column.split(" ")[1])).toEqual(cases.map(([, type]) => type));
    expect(await rows("everything")).toEqual([cases.map(() => null), cases.map((parts) => parts.at(-1))]);
    expect(db.workingTables()).toEqual([]);
  });

  test("digits after the milliseconds are dropped, with one warning for each column", async () => {
    const warnings = [];
    const type = new arrow.TimestampNanosecond();
    const nanos = arrow.makeVector(arrow.makeData({ type, length: 2, data: BigInt64Array.of(-1n, 1_999_999n) }));
    const whole = arrow.makeVector(arrow.makeData({ type, length: 2, data: BigInt64Array.of(0n, 1_000_000n) }));
    const data = new arrow.Table({ id: nanos, whole });
    await write(data, { ...options, table: "cut", onWarning: (warning) => warnings.push(warning) });
    expect(await rows("cut", { columns: ["id"] })).toEqual([
      ["1969-12-31T23:59:59.999000"],
      ["1970-01-01T00:00:00.001000"],
    ]);
    expect(warnings).toEqual(['Column "id" of cut keeps milliseconds, so finer digits were dropped.']);
  });

  test.each(["a.b.c", "a$b"])("the name %s is refused before any row moves", async (table) => {
    expect((await failureOf(append(table, PEOPLE, people(1, 2)))).code).toBe("OPTION_INVALID");
  });

  test("right-sizing counts bytes, and drift adds and widens columns", async () => {
    const columns = { id: "int64", name: "text", long: "text" };
    await append("sized", columns, [[300, "ééé", "x".repeat(257)]], { rightSize: true });
    expect(db.columns("sized")).toEqual(["id int16", "name char8", "long string"]);

    sql("CREATE TABLE drifting (id INTEGER NOT NULL, name VARCHAR(2, DICT) NOT NULL, PRIMARY KEY (id))");
    await append("drifting", { ...PEOPLE, day: "date" }, [[1, "ééé", "2020-02-29"]], { evolve: true });
    expect(db.columns("drifting")).toEqual(["id int required primary_key", "name char8 required dict", "day date"]);
  });

  test.each([
    ["a", "text", "ééé", "6 bytes"],
    ["b", "date", "2901-01-01", "out of range"],
    ["c", "decimal(9,3)", "0.001", "rounded"],
    ["id", "int32", null, "NOT NULL"],
  ])("a value that %s cannot hold is named, and nothing is written", async (name, type, value, words) => {
    sql(`CREATE TABLE strict_${name} (id INTEGER NOT NULL, a VARCHAR(4), b DATE, c DECIMAL(5,2))`);
    const error = await failureOf(
      append(`strict_${name}`, { id: "int32", [name]: type }, [name === "id" ? [value] : [1, value]]),
    );
    expect(error.message).toMatch(
      new RegExp(`^VALUE_UNREPRESENTABLE: column "${name}".*${words}.*Nothing was written`),
    );
    expect([await rows(`strict_${name}`), db.workingTables()]).toEqual([[], []]);
  });

  test("no record is sent to a working table that has another type than was asked for", async () => {
    const failure = failureOf(append("misread", { id: "decimal(4,0)" }, [[1]]));
    server.faults.push({ on: "/show/table shardwise_w", delay: 1000 });
    await expect.poll(db.workingTables).toHaveLength(2);
    sql(`ALTER TABLE ${db.workingTables()[1]} ALTER COLUMN "id" SMALLINT`);
    expect((await failure).message).toMatch(/^WRITE_FAILED: the server has made SMALLINT of the column "id" DECIMAL/);
    expect([db.inserts(), db.workingTables()]).toEqual([[], []]);
  });

  test("a name that Kinetica does not take is refused before anything is created", async () => {
    const error = await failureOf(append("spaced", { "first name": "text" }, [["a"]]));
    expect(error.message).toMatch(/^SCHEMA_MISMATCH: .*"first name" is no name on Kinetica/);
  });
});

describe("modes", () => {
  test("an overwrite keeps a table that suits the data, may read from it, and otherwise replaces it", async () => {
    sql("CREATE TABLE kept (id INTEGER NOT NULL, name VARCHAR(8), PRIMARY KEY (id))");
    await append("kept", PEOPLE, people(1, 3));
    const own = read({ ...options, table: "kept", where: "id > 1" });
    expect(await write(own, { ...options, table: "kept", mode: "overwrite" })).toEqual({ action: "refilled", rows: 2 });
    expect([await rows("kept"), db.columns("kept")[1]]).toEqual([people(2, 3), "name char8"]);
    expect((await append("kept", { id: "text" }, [["a"]], { mode: "overwrite" })).action).toBe("replaced");
    expect([await rows("kept"), db.workingTables()]).toEqual([[["a"]], []]);
  });

  test("an update clears the other columns, an upsert keeps them, and an append drops no row in silence", async () => {
    sql(
      "CREATE TABLE keyed (id INTEGER NOT NULL, name VARCHAR(8), more INTEGER, PRIMARY KEY (id))",
      "INSERT INTO keyed VALUES (1, 'old', 1), (2, 'old', 2), (3, 'old', 3)",
    );
    const update = { "table.update_on_existing_pk": true };
    await append("keyed", PEOPLE, people(1, 1), update);
    await append("keyed", PEOPLE, people(2, 2), { upsert: true });
    await append("keyed", PEOPLE, people(3, 4), { ...update, atomic: false });
    const expected = people(1, 4).map(([id, name]) => [id, name, id === "2" ? "2" : null]);
    expect(await rows("keyed")).toEqual(expected);

    expect((await failureOf(append("keyed", PEOPLE, people(4, 5)))).message).toMatch(
      /^CONSTRAINT_VIOLATED: .*id = "4"/,
    );
    expect((await failureOf(append("keyed", PEOPLE, [...people(5, 5), ...people(5, 5)]))).code).toBe("DUPLICATE_KEY");
    expect((await failureOf(append("keyed", PEOPLE, people(4, 4), { atomic: false }))).code).toBe(
      "CONSTRAINT_VIOLATED",
    );
    expect((await failureOf(append("keyed", PEOPLE, people(4, 4), { upsert: "name" }))).code).toBe(
      "OPTION_UNSUPPORTED",
    );
    expect(await rows("keyed")).toEqual(expected);
  });

  test("a template gives its types and its keys, in a schema that is created", async () => {
    sql(
      'CREATE SCHEMA "my-s_template"',
      'CREATE TABLE "my-s_template".t_1 (id INTEGER)',
      'CREATE TABLE "my-s_template".t_2 (name VARCHAR(16, DICT), id BIGINT, u UUID, PRIMARY KEY (id, name), SHARD KEY (name))',
    );
    await append("my-s.t", PEOPLE, people(1, 2), { "table.use_templates": true });
    expect(db.columns("my-s.t")).toEqual(db.columns("my-s_template.t_2"));
    expect(await rows("my-s.t", { columns: ["id", "name"] })).toEqual(people(1, 2));
  });
});

describe("batches", () => {
  test("they have at most batch_size rows, and num_threads are on their way at once", async () => {
    server.mostAtOnce = 0;
    server.faults.push(...range(1, 6).map(() => ({ on: "/insert", delay: 100 })));
    await append("batched", PEOPLE, people(1, 1050), { "ingester.batch_size": 100, "ingester.num_threads": 3 });
    const sizes = db.inserts().map(({ records }) => records.length);
    expect([sizes.toSorted(), server.mostAtOnce]).toEqual([[...Array(10).fill(100), 50], 3]);
    expect(await rows("batched")).toEqual(people(1, 1050));
  });

  test("Snappy carries long, repeated and random text", async () => {
    const random = Buffer.from(crypto.getRandomValues(new Uint8Array(60_000))).toString("base64");
    const data = [["0", "a".repeat(200_000)], ["1", random], ...people(2, 3000)];
    await append("compressed", PEOPLE, data, { "ingester.use_snappy": true });
    expect(db.inserts().map(({ contentType }) => contentType)).toEqual(["application/x-snappy"]);
    expect(await rows("compressed")).toEqual(data);
  });

  test("a batch whose reply is lost is sent again only as an update", async () => {
    sql("CREATE TABLE lossy (id INTEGER NOT NULL, name VARCHAR, PRIMARY KEY (id))");
    const losingReply = (more) => {
      server.seen.length = 0;
      server.faults.push({ on: "/insert", losesReply: true });
      return append("lossy", PEOPLE, people(1, 2), more);
    };
    expect((await failureOf(losingReply({}))).message).toMatch(/^CONNECTION_LOST: .*Nothing was written/);
    expect([db.inserts().length, await rows("lossy"), db.workingTables()]).toEqual([1, [], []]);
    expect((await failureOf(losingReply({ atomic: false }))).message).toContain("rows that were sent before this stay");
    expect(db.inserts()).toHaveLength(1);
    await losingReply({ atomic: false, "table.update_on_existing_pk": true });
    expect([db.inserts().length, await rows("lossy")]).toEqual([2, people(1, 2)]);
  });
});

describe("multi-head ingest", () => {
  const multiHead = { "ingester.multi_head": true };
  const ranks = () => [...new Set(db.inserts().map(({ rank }) => rank))].sort();

  // From the key code of the vendor's client.
  test.each([
    [{ a: ["INTEGER", "int32", 1] }, 12886],
    [{ a: ["INTEGER", "int32", null] }, 11550],
    [{ a: ["BIGINT", "int64", -1] }, 12157],
    [{ a: ["VARCHAR(4)", "text", "ab"] }, 5134],
    [{ a: ["VARCHAR", "text", "hello"] }, 2697],
    [{ a: ["DATE", "date", "2020-02-29"] }, 7300],
    [{ a: ["DATETIME", "timestamp", "2020-02-29 12:34:56.789"] }, 5673],
    [{ a: ["TIMESTAMP", "timestamptz", "2020-02-29 12:34:56.789"] }, 5673],
    [{ a: ["DECIMAL(18,4)", "decimal(9,1)", "12.5"] }, 6051],
    [{ a: ["INTEGER", "int32", 1], b: ["VARCHAR(4)", "text", "ab"] }, 13146],
  ])("the key %j is in shard %i", async (key, shard) => {
    const { owners } = server.endpoints;
    const definitions = Object.entries(key).map(([name, [type]]) => `${name} ${type}`);
    sql("DROP TABLE IF EXISTS routed", `CREATE TABLE routed (${definitions}, SHARD KEY (${Object.keys(key)}))`);
    // The data has its columns in another order than the table.
    const given = Object.entries(key).toReversed();
    const columns = Object.fromEntries(given.map(([name, [, type]]) => [name, type]));
    server.endpoints.owners = owners.map((_, place) => (place === shard ? 4 : 1));
    for (const atomic of [true, false]) {
      await append("routed", columns, [given.map(([, [, , value]]) => value)], { ...multiHead, atomic });
    }
    server.endpoints.owners = owners;
    expect(db.inserts().map(({ rank }) => rank)).toEqual([4, 4]);
  });

  test("rows without a key go to every worker, at the address that ip_regex picks", async () => {
    await append("unkeyed", PEOPLE, people(1, 30), { ...multiHead, "ingester.ip_regex": "local.*" });
    expect([ranks(), await rows("unkeyed")]).toEqual([[1, 3, 4], people(1, 30)]);
    expect(db.inserts().every(({ host }) => host.startsWith("localhost:"))).toBe(true);
    for (const pattern of ["127", "("]) {
      const error = await failureOf(append("unkeyed", PEOPLE, [], { ...multiHead, "ingester.ip_regex": pattern }));
      expect(error.message).toMatch(/^OPTION_INVALID: ingester.ip_regex /);
    }
  });

  test("a replicated table is written through the head, and so is one whose shard map is hidden", async () => {
    await append("copied", PEOPLE, people(1, 9), { ...multiHead, "table.is_replicated": true });
    await append("copied", PEOPLE, people(10, 19), multiHead);
    expect(server.endpoints.store.table("ki_home.copied").kinds).toEqual(["REPLICATED"]);

    const warnings = [];
    server.faults.push({ on: "/admin", error: "The user has no permission" });
    await append("hidden", PEOPLE, people(1, 9), {
      ...multiHead,
      shard: "id",
      onWarning: (text) => warnings.push(text),
    });
    expect([ranks(), db.columns("hidden")[0]]).toEqual([[0], "id int shard_key"]);
    expect(warnings).toEqual([expect.stringContaining("ingester.multi_head is not used")]);
  });
});

test("a file's bad row is named and nothing is written, or it is left out on request", async () => {
  sql("CREATE TABLE loaded (id INTEGER NOT NULL, name VARCHAR(4))");
  const [file, rejects] = ["people.csv", "rejects.jsonl"].map((name) => join(folder, name));
  writeFileSync(file, "id,name\n1,ann\n2,much too long\n,bob\n4,cy\n");
  const load = (...more) => cli("load", file, urlWithLogin, "loaded", "--mode", "append", ...more);
  expect((await load()).stderr).toMatch(/VALUE_UNREPRESENTABLE: .*people\.csv.*3.*"name"/);
  expect(await rows("loaded")).toEqual([]);
  expect((await load("-o", "maxRejects=2", "-o", `rejectFile=${rejects}`)).status).toBe(0);
  expect((await rows("loaded")).join(" ")).toBe("1,ann 4,cy");
});

describe("without transactions", () => {
  test("a user who may not create or insert is refused while the old rows are still there", async () => {
    await append("guarded", PEOPLE, people(1, 2));
    for (const on of ["CREATE TABLE", 'INSERT INTO "guarded"', "TRUNCATE"]) {
      server.faults.push({ on, error: "The user has no permission" });
      expect((await failureOf(append("guarded", PEOPLE, people(3, 4), { mode: "overwrite" }))).code).toBe(
        "PERMISSION_DENIED",
      );
      expect([await rows("guarded"), db.workingTables()]).toEqual([people(1, 2), []]);
    }
  });

  test("a replacement whose rename loses its reply is finished", async () => {
    await append("renamed", PEOPLE, people(1, 2));
    server.faults.push({ on: "RENAME TO", losesReply: true });
    await append("renamed", PEOPLE, people(3, 4), { mode: "overwrite", truncate: false });
    expect([await rows("renamed"), db.workingTables()]).toEqual([people(3, 4), []]);
  });

  test("recover removes what a job left, but keeps the rows of a copy that failed", async () => {
    await append("broken", PEOPLE, people(1, 2));
    const recover = async (table) => (await cli("recover", urlWithLogin, "--job", table.split("_")[3])).stdout;
    server.faults.push({ on: "/insert", error: "Out of memory" }, { on: "DROP", error: "Out of memory" });
    await failureOf(append("broken", PEOPLE, people(3, 4)));
    expect(await recover(db.workingTables()[0])).toContain("removed");
    expect(db.workingTables()).toEqual([]);

    server.faults.push({ on: 'INSERT INTO "broken"', after: 1, error: "Out of memory" });
    const error = await failureOf(append("broken", PEOPLE, people(3, 4), { mode: "overwrite" }));
    const [, kept] = db.workingTables();
    expect(error.message).toMatch(/^WRITE_UNFINISHED: broken may have lost its old rows.*_rows\./);
    expect(await recover(kept)).toContain("left");
    expect((await cli("recover", urlWithLogin)).stdout).toContain("has failed at that");
    expect(await rows(kept, { columns: ["id", "name"] })).toEqual(people(3, 4));
    expect((await cli("doctor", urlWithLogin)).stdout).toMatch(/Kinetica 7\.2.*3 workers.*working tables of 1 job/s);
  });
});
