import { hostname } from "node:os";

import { plan, read, write } from "shardwise";
import { afterEach, describe, expect, test } from "vitest";

import { arrowTable } from "./support/arrow.js";
import { cli } from "./support/cli.js";
import { hashBounds, shardedCluster } from "./support/cluster.js";
import { failureOf, range, readRows, sortedNumbers } from "./support/rows.js";

const cluster = await shardedCluster();
const { coordinator, shards, url } = cluster;

const COLUMNS = "id int NOT NULL, note text";
const notes = (ids, note = "new") =>
  arrowTable(
    { id: "int32", note: "text" },
    ids.map((id) => [id, note]),
  );
const idsOf = (table) => coordinator.column(`SELECT id FROM ${table} ORDER BY id`);
const countsOf = async (table) => (await cluster.onShards(`SELECT count(*)::int4 FROM ${table}`)).flat();

async function save(data, options) {
  const warnings = [];
  const result = await write(data, { url, onWarning: (warning) => warnings.push(warning), ...options });
  return { ...result, warnings: warnings.join("\n") };
}

async function refusal(data, options) {
  return (await failureOf(save(data, options))).message;
}

let tables = 0;

/** It has the ids 1 to 6. */
async function oldTable(shardColumns = `${COLUMNS}, PRIMARY KEY (id)`, columns = COLUMNS, key = "HASH (id)") {
  const table = `t${tables++}`;
  await cluster.createTable(table, columns, key, hashBounds(3), shardColumns);
  await coordinator.sql(`INSERT INTO ${table} (id, note) SELECT n, 'old' FROM generate_series(1, 6) n`);
  return table;
}

afterEach(async () => expect(await cluster.workingTables()).toEqual([]));

test("shard creates a table by columns, which the coordinator can then use by itself", async () => {
  await cluster.resetStatistics();
  const options = { table: "By key", shard: ["ID"], tableComment: "it's sharded" };
  expect(await save(notes(range(1, 90)), options)).toEqual({ action: "created", rows: 90, warnings: "" });
  expect(await cluster.statementsOnShards("coordinator")).toEqual([0, 0, 0]);
  expect(await countsOf('"By key"')).not.toContain(0);
  await coordinator.sql(`INSERT INTO "By key" VALUES (91, 'x')`);
  for (const id of [1, 2, 3, 91])
    expect(await coordinator.column(`SELECT id FROM "By key" WHERE id = ${id}`)).toEqual([id]);
  expect(await coordinator.column(`SELECT obj_description('"By key"'::regclass)`)).toEqual(["it's sharded"]);
  expect(await refusal(notes([1]), options)).toMatch(/^TABLE_EXISTS/);
  expect(await save(notes([1]), { ...options, mode: "ignore" })).toMatchObject({ action: "skipped" });
});

test("a system key spreads rows evenly, and is left out of reads", async () => {
  await save(notes(range(1, 90)), { table: "even", shard: true });
  await save(notes(range(91, 120)), { table: "even", mode: "append", mapColumnsByName: false });
  expect(await countsOf("even")).toEqual([40, 40, 40]);
  await coordinator.sql("INSERT INTO even VALUES (121, 'x')");
  for (const source of [{ table: "even" }, { table: "even", direct: false }, { query: "SELECT * FROM even" }]) {
    expect((await plan({ url, ...source })).schema.map((field) => field.name)).toEqual(["id", "note"]);
    expect(await sortedNumbers({ url, ...source })).toEqual(range(1, 121));
  }
  expect(await coordinator.column("SELECT count(*)::int4 FROM even WHERE shardwise_shard = 1 AND id <= 120")).toEqual([
    40,
  ]);
  expect(await refusal(notes([1]), { table: "even", mode: "append", upsert: "id" })).toMatch(/no shard key/);
});

test("without autobalance the rows go to the shard on this host, or else to one", async () => {
  const options = { table: "near", shard: "", autobalance: false, mode: "append" };
  await save(notes(range(1, 9)), { ...options, workerHost: `127.0.0.3 => ${hostname()}` });
  expect(await countsOf("near")).toEqual([0, 9, 0]);
  await save(notes(range(1, 5)), options);
  expect(await countsOf("near")).toEqual([5, 9, 0]);
});

test("shardServers picks the servers, and an overwrite with shard spreads the table anew", async () => {
  await save(notes(range(1, 20)), { table: "moved", shard: "id", shardServers: "shard1, shard2" });
  expect((await plan({ url, table: "moved" })).partitions).toHaveLength(2);
  const again = { table: "moved", mode: "overwrite", shard: true, shardServers: "shard2 shard3", rightSize: true };
  const { action, warnings } = await save(read({ url, table: "moved" }), again);
  expect([action, await idsOf("moved")]).toEqual(["replaced", range(1, 20)]);
  expect(warnings).toContain(`keep their rows: public.moved on ${shards[0].name}`);
  expect(await refusal(notes([1]), { ...again, shardServers: "shard1" })).toMatch(
    /^TABLE_EXISTS: .*no shard of this one/,
  );
});

test.each([
  [{ shard: "idd" }, /^COLUMN_NOT_FOUND: .*Did you mean "id"/],
  [{ shard: "id", shardServers: "shard4" }, /^OPTION_INVALID: the coordinator has no server "shard4"/],
  [{ shard: "id", shardServers: "shard1,shard1" }, /^OPTION_INVALID: .*the same database/],
  [{ shard: "id", direct: false }, /^OPTION_UNSUPPORTED/],
  [{ shard: "id", createTableColumnTypes: "id DECIMAL(9,0)" }, /^OPTION_INVALID: shard names "id", which is DECIMAL/],
  [{ shard: "note", mode: "append", upsert: "id" }, /^OPTION_UNSUPPORTED: .*Add "note" to the columns of upsert/],
  [{ shard: "id", url: shards[0].url }, /^OPTION_INVALID: shard needs postgres_fdw servers/],
  [{ shard: "id", workerHost: "(?=a) => b" }, /^OPTION_INVALID: workerHost .* position 1/],
])("a new table with %j is refused", async (options, message) => {
  expect(await refusal(notes([1]), { table: "never", ...options })).toMatch(message);
  expect((await cluster.everywhere("SELECT FROM pg_class WHERE relname = 'never'")).flat()).toEqual([]);
});

test("an overwrite keeps the shards' tables, and may read from them", async () => {
  const table = await oldTable();
  const result = await save(read({ url, query: `SELECT id + 10 AS id, note FROM ${table}`, mfpi: 2 }), {
    table,
    mode: "overwrite",
  });
  expect([result.action, await idsOf(table)]).toEqual(["refilled", range(11, 16)]);
  expect(await shards[0].column(`SELECT count(*)::int4 FROM pg_index WHERE indrelid = '${table}_0'::regclass`)).toEqual(
    [1],
  );
  await save(notes([]), { table, mode: "overwrite" });
  expect(await idsOf(table)).toEqual([]);
});

test.each([true, "id"])("an upsert on %s replaces each row on its own shard", async (upsert) => {
  const table = await oldTable();
  expect(await save(notes(range(4, 9)), { table, mode: "append", upsert })).toMatchObject({
    action: "upserted",
    rows: 6,
  });
  expect(await coordinator.column(`SELECT note FROM ${table} ORDER BY id`)).toEqual([
    ...Array(3).fill("old"),
    ...Array(6).fill("new"),
  ]);
  expect(await refusal(notes([20, 21, 20]), { table, mode: "append", upsert })).toMatch(/^DUPLICATE_KEY: .*id = "20"/);
  expect(await idsOf(table)).toEqual(range(1, 9));
});

test("an upsert may create its sharded table, and go on there", async () => {
  for (const note of ["first", "second"])
    await save(notes(range(1, 9), note), { table: "kept", mode: "append", upsert: "id", shard: "id" });
  await save(notes([9], "third"), { table: "kept", mode: "append", upsert: true });
  expect(await coordinator.column("SELECT note FROM kept ORDER BY id")).toEqual([...Array(8).fill("second"), "third"]);
});

test.each([
  ["a check", `${COLUMNS}, CHECK (id <> 50)`, "overwrite"],
  ["a deferred key", `${COLUMNS}, UNIQUE (note, id) DEFERRABLE INITIALLY DEFERRED`, "append"],
])("%s that one shard refuses leaves all as they were", async (_, columns, mode) => {
  const table = await oldTable(columns);
  expect(await refusal(notes([...range(7, 50), 50]), { table, mode })).toMatch(
    /^CONSTRAINT_VIOLATED: .*127\.0\.0\.[234].*Nothing was written/,
  );
  expect(await idsOf(table)).toEqual(range(1, 6));
});

test("evolve changes the coordinator and every shard, local ones too", async () => {
  await coordinator.sql(
    "CREATE TABLE wider (id int, note varchar(2)) PARTITION BY RANGE (id); CREATE TABLE wider_here PARTITION OF wider DEFAULT",
  );
  await cluster.addPartitions("wider", "id int, note varchar(2)", [
    "FOR VALUES FROM (0) TO (2)",
    "FOR VALUES FROM (2) TO (3)",
  ]);
  const rows = range(1, 3).map((id) => [String(id), "longer", "true"]);
  await save(arrowTable({ id: "int32", note: "text", more: "boolean" }, rows), {
    table: "wider",
    mode: "append",
    evolve: true,
  });
  expect(await readRows({ url, table: "wider", orderBy: "id" })).toEqual(rows);
  expect(await coordinator.column("SELECT more FROM wider")).toEqual([true, true, true]);
});

test("with atomic=false, tasks commit straight into the shards, also for a user who may create nothing", async () => {
  const table = await oldTable();
  await cluster.addUser("loader");
  await cluster.everywhere("GRANT INSERT ON ALL TABLES IN SCHEMA public TO loader");
  const options = { url: cluster.urlFor("loader"), table, mode: "append" };
  expect(await refusal(notes([7]), options)).toMatch(/lacks CREATE for a working table.*set atomic=false/);
  await cluster.resetStatistics();
  await save(notes(range(7, 30)), { ...options, atomic: false });
  expect(await cluster.statementsOnShards("coordinator")).toEqual([0, 0, 0]);
  expect(await idsOf(table)).toEqual(range(1, 30));
});

test("writes at the same time all arrive, and overwrites do not mix", async () => {
  const table = await oldTable();
  await Promise.all(range(1, 4).map((n) => save(notes(range(n * 10, n * 10 + 9)), { table, mode: "append" })));
  expect(await idsOf(table)).toEqual([...range(1, 6), ...range(10, 49)]);
  await Promise.all(range(1, 4).map((n) => save(notes(range(1, 30), `job ${n}`), { table, mode: "overwrite" })));
  expect(await coordinator.sql(`SELECT count(*)::int4 AS n FROM ${table} GROUP BY note`)).toEqual([{ n: 30 }]);
});

test("a map that changes during the write stops it", async () => {
  const table = await oldTable();
  async function* rows() {
    yield* notes([7]).batches;
    await coordinator.sql(`ALTER TABLE ${table} DETACH PARTITION ${table}_2`);
  }
  expect(await refusal(rows(), { table, mode: "append", schema: notes([]).schema })).toMatch(
    /^SCHEMA_CHANGED: .*Nothing was written/,
  );
});

test("a shard with other columns is refused by name", async () => {
  const table = await oldTable();
  await shards[2].sql(`ALTER TABLE ${table}_2 ALTER note TYPE varchar(9)`);
  const where = `is text on the coordinator and is character varying(9) in ${table}_2 on ${shards[2].name}`;
  expect(await refusal(notes([7]), { table, mode: "append" })).toMatch(`SHARDS_DIFFER: column "note" ${where}`);
});

describe("where going straight would change the meaning", async () => {
  await cluster.addUser("ann");
  await coordinator.sql(
    `CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.note = upper(NEW.note); RETURN NEW; END'`,
  );
  const ann = cluster.urlFor("ann");

  test.each([
    [
      "has triggers",
      coordinator,
      "CREATE TRIGGER loud BEFORE INSERT ON $ FOR EACH ROW EXECUTE FUNCTION shout()",
      "NEW",
    ],
    [
      "row security on the coordinator",
      coordinator,
      "ALTER TABLE $ ENABLE ROW LEVEL SECURITY; CREATE POLICY any_row ON $ USING (true)",
      "new",
    ],
    ["has row security", shards[0], "ALTER TABLE $_0 ENABLE ROW LEVEL SECURITY", "new"],
    [
      "lacks INSERT on the whole",
      coordinator,
      "REVOKE INSERT ON $ FROM ann; GRANT INSERT (id, note) ON $ TO ann",
      "new",
    ],
    ["lacks INSERT on public.", shards[1], "REVOKE INSERT ON $_1 FROM ann", "new"],
    ['lacks "more"', coordinator, "ALTER TABLE $ ALTER more SET DEFAULT 1", "new"],
    ["cannot route its key, as it is partitioned by an expression", coordinator, "SELECT", "new", "HASH ((id + 1))"],
    ['by hash of "more", which is numeric', coordinator, "SELECT", "new", "HASH (id, more)"],
  ])("%s: only a write that is not atomic goes through the coordinator", async (reason, server, change, note, key) => {
    const table = await oldTable(`${COLUMNS}, more numeric`, `${COLUMNS}, more numeric`, key);
    await cluster.everywhere("GRANT ALL ON ALL TABLES IN SCHEMA public TO ann; GRANT CREATE ON SCHEMA public TO ann");
    await server.sql(change.replaceAll("$", table));
    const options = { url: ann, table, mode: "append" };
    const message = await refusal(notes([7]), options);
    expect(message).toContain(reason);
    expect(message).toMatch(/^OPTION_UNSUPPORTED: .*set atomic=false/);
    expect(await refusal(notes([7]), { ...options, upsert: "id", atomic: false })).toContain("cannot upsert");
    await save(notes(range(7, 12)), { ...options, atomic: false });
    expect(await coordinator.column(`SELECT note FROM ${table} WHERE id > 6`)).toEqual(Array(6).fill(note));
  });

  test("a user who is read-only on the coordinator writes to no shard", async () => {
    const table = await oldTable();
    await cluster.addUser("viewer");
    await cluster.everywhere("GRANT ALL ON ALL TABLES IN SCHEMA public TO viewer");
    await coordinator.sql("ALTER ROLE viewer SET default_transaction_read_only = on");
    const options = { url: cluster.urlFor("viewer"), table, mode: "append" };
    expect(await refusal(notes([7]), options)).toContain("the coordinator is read-only");
    expect(await refusal(notes([7]), { ...options, atomic: false })).toContain("read-only transaction");
    expect(await idsOf(table)).toEqual(range(1, 6));
  });

  test("an overwrite leaves no row in a table that inherits from a shard", async () => {
    const table = await oldTable();
    await shards[0].sql(`CREATE TABLE heir () INHERITS (${table}_0); INSERT INTO heir VALUES (99, 'old')`);
    expect(await refusal(notes([7]), { table, mode: "overwrite" })).toContain("other tables inherit from");
    await save(notes([7]), { table, mode: "overwrite", atomic: false });
    expect(await idsOf(table)).toEqual([7]);
  });

  test("the plan of a write says which way it goes", async () => {
    const table = await oldTable();
    const dryRun = async (...flags) =>
      (await cli("copy", url, table, url, table, "--mode=append", "--dry-run", ...flags)).stdout;
    expect(await dryRun()).toMatch(/on 3 PostgreSQL shards, which is appended[^]*each row goes to its shard by id/);
    expect(await dryRun("-O", "direct=false", "-O", "atomic=false")).toContain(
      "Through the coordinator: direct is false.",
    );
  });
});
