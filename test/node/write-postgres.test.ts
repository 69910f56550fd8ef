import { read, write } from "shardwise";
import { expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { Conversation } from "../../dist/dialogue/conversation.js";
import { loaderOf } from "../../dist/write/load.js";
import { Source } from "../../dist/write/source.js";
import { arrowTable } from "./support/arrow.js";
import { postgresDatabase } from "./support/postgres.js";
import { seeded } from "./support/random.js";
import { failureOf } from "./support/rows.js";

const db = await postgresDatabase();
const { url } = db;
const PAIR = { id: "int32", v: "text" };

const pairs = (...ids) =>
  arrowTable(
    PAIR,
    ids.map((id) => [id, `row ${id}`]),
  );
const printed = async (from) => (await db.sql(`SELECT t::text FROM ${from} t ORDER BY 1`)).map((row) => row.t);
const workingTables = () => db.sql("SELECT relname FROM pg_class WHERE relname LIKE '%shardwise%'");

async function userWho(name, grants) {
  const user = `${name}_${db.name}`;
  await db.sql(`CREATE USER ${user} PASSWORD 'password'; GRANT ${grants} TO ${user}`);
  return db.urlFor(user, "password");
}

test("every type that can be read goes back into its column as it was", async () => {
  await db.sql(`CREATE TYPE mood AS ENUM ('ok', 'sad'); CREATE TYPE pair AS (a int, b text);
    CREATE DOMAIN small AS numeric(4,1) CHECK (VALUE > 0);
    CREATE TABLE everything (
      a bool, b int2, c oid, d real, e numeric, f numeric(3,-2), g char(4), h name, i bytea, j time(3), k timetz,
      l timestamptz(0), m interval, n bit, o bit(3), p varbit, q uuid, r json, s jsonb, t2 mood, u inet, v pair, w small,
      x int4range, y money, z point, aa int[], ab text[][], ac mood[], ad uuid[], ae varchar(2)[], af small[],
      ag numeric[], ah date, ai "char", aj tsvector, ak jsonb[]);
    INSERT INTO everything DEFAULT VALUES;
    INSERT INTO everything VALUES (true, -1, 4000000000, 'NaN', 0.000004, 1200, 'é', 'n', '\\x00ff', '01:02:03.456',
      '01:02:03+05:30', '2021-03-28 02:30:00+02', '1 mon -3 days 00:00:01.5', '1', '101', '11', gen_random_uuid(),
      '{"b": 1,  "a": 2}', '[1.50]', 'sad', '10.0.0.1/8', '(1,"a b")', 2.5, '[1,5)', 12.34, '(1,2)', '{1,NULL}',
      '{{a,"b c"},{NULL,""}}', '{ok}', ARRAY[gen_random_uuid()], '{}', '{1.5}', '{7,0.125}', '0044-03-15 BC', 'x', 'a:1 b', ARRAY['{}'::jsonb])`);
  const before = await printed("everything");
  const data = read({ url, table: "everything" });
  expect(await write(data, { url, table: "everything", mode: "overwrite" })).toEqual({ action: "refilled", rows: 2 });
  expect(await printed("everything")).toEqual(before);
});

test("values that only text can carry go back as they were", async () => {
  const long = `-${"9".repeat(60)}.${"0".repeat(40)}10`;
  await db.sql(`CREATE TABLE odd (n numeric, d date, t2 timestamptz, a int[]);
    INSERT INTO odd VALUES ('NaN', 'infinity', '-infinity', '[0:1]={1,2}'), (${long}, '2020-01-01', now(), NULL)`);
  const before = await printed("odd");
  const data = read({ url, table: "odd", customSchema: "n STRING, d STRING, t2 STRING, a STRING" });
  await write(data, { url, table: "odd", mode: "overwrite" });
  expect(await printed("odd")).toEqual(before);
});

test("a value that only the server can judge is an error that names its column", async () => {
  await db.sql(
    `CREATE TYPE size AS ENUM ('s'); CREATE TABLE judged (a inet, b size, c jsonb, d uuid, e bit(2), f numeric(4,1)[], g interval(0), h "char")`,
  );
  for (const [name, value] of Object.entries({
    a: "x",
    b: "xl",
    c: "{",
    d: "0-0",
    e: "101",
    f: "{1.25}",
    g: "00:00:00.5",
    h: "ab",
  })) {
    const error = await failureOf(
      write(arrowTable({ [name]: "text" }, [[value]]), { url, table: "judged", mode: "append" }),
    );
    expect(error.message).toMatch(new RegExp(`^VALUE_UNREPRESENTABLE: .*column "?${name}\\b`));
  }

  expect([await printed("judged"), await workingTables()]).toEqual([[], []]);
});

test("overwrite keeps the primary key, an index, a default, a grant and a view, and spares inheriting tables", async () => {
  await db.sql(`CREATE TABLE kept (id int PRIMARY KEY, v text, n int DEFAULT 7); CREATE INDEX kept_v ON kept (v);
    GRANT SELECT ON kept TO PUBLIC; CREATE VIEW over_kept AS SELECT * FROM kept; INSERT INTO kept VALUES (9);
    CREATE TABLE heir () INHERITS (kept); INSERT INTO heir VALUES (8)`);
  const catalog = () =>
    db.sql("SELECT oid, relname, relacl::text FROM pg_class WHERE relname LIKE '%kept%' ORDER BY 1");
  const before = await catalog();
  await write(pairs(1, 2), { url, table: "kept", mode: "overwrite" });
  expect(await printed("over_kept")).toEqual(['(1,"row 1",7)', '(2,"row 2",7)', "(8,,7)"]);
  expect(await catalog()).toEqual(before);
  await expect(write(pairs(1), { url, table: "kept", mode: "overwrite", truncate: false })).rejects.toThrow(
    /^TABLE_IN_USE: .*a view depends on it/,
  );
});

test("overwrite keeps a table for floats and integers that its other kinds of number hold", async () => {
  await db.sql("CREATE TABLE priced (a numeric, b numeric(38,20), c float8)");
  const data = arrowTable({ a: "float64", b: "float64", c: "int64" }, [[10 / 3, 0.1 + 0.2, 2 ** 53]]);
  expect((await write(data, { url, table: "priced", mode: "overwrite" })).action).toBe("refilled");
  expect(await printed("priced")).toEqual(["(3.3333333333333335,0.30000000000000004000,9.007199254740992e+15)"]);
});

test("a float becomes the text and the decimal that JavaScript prints", async () => {
  const random = seeded(5);
  const draw = () =>
    Number(`${random.digits(1 + random.below(18))}e${random.pick([-6, -20, random.below(600) - 320])}`);
  const floats = [891.825806, 5e-324, -1e21, ...Array.from({ length: 3000 }, draw)].filter(Boolean);
  await db.sql("CREATE TABLE spelt (id int, s text, n numeric)");
  const rows = floats.map((value, id) => [id, value, value]);
  await write(arrowTable({ id: "int32", s: "float64", n: "float64" }, rows), { url, table: "spelt", mode: "append" });
  const stored = await db.sql("SELECT s FROM spelt WHERE s::numeric = n ORDER BY id");
  expect(stored.map((row) => row.s)).toEqual(floats.map(String));
});

test("a partition, a partitioned table and row security are given up only when asked", async () => {
  await db.sql(`CREATE TABLE whole (id int) PARTITION BY LIST (id); CREATE TABLE piece PARTITION OF whole DEFAULT;
    CREATE TABLE guarded (id int); ALTER TABLE guarded ENABLE ROW LEVEL SECURITY`);
  for (const table of ["whole", "piece", "guarded"]) {
    await expect(write(pairs(1), { url, table, mode: "overwrite" })).rejects.toThrow(/^TABLE_IN_USE: .*truncate=false/);
  }
  expect((await write(pairs(1), { url, table: "guarded", mode: "overwrite", truncate: false })).action).toBe(
    "replaced",
  );
});

test("a table that others refer to is emptied only with cascadeTruncate", async () => {
  await db.sql(`CREATE TABLE parent (id int PRIMARY KEY, v text); INSERT INTO parent VALUES (1);
    CREATE TABLE child (id int REFERENCES parent ON DELETE CASCADE); INSERT INTO child VALUES (1)`);
  const options = { url, table: "parent", mode: "overwrite" };
  await expect(write(pairs(2), options)).rejects.toThrow(/^TABLE_IN_USE: .*child.*cascadeTruncate/);
  expect(await printed("child")).toEqual(["(1)"]);
  await write(pairs(2), { ...options, cascadeTruncate: true });
  expect([await printed("parent"), await printed("child")]).toEqual([['(2,"row 2")'], []]);
});

test("the options of a new table are honoured, and nothing in it has a working name", async () => {
  await db.sql("CREATE SCHEMA sales");
  const options = { createTableOptions: "WITH (fillfactor = 70);", tableComment: "it's \\ new", upsert: ["id"] };
  await write(pairs(1), {
    url,
    table: 'Sales."New one"',
    mode: "append",
    createTableColumnTypes: "v CHAR(6)",
    ...options,
  });
  const table = `'sales."New one"'::regclass`;
  expect(
    await db.sql(`SELECT reloptions, relpersistence, obj_description(oid) FROM pg_class WHERE oid = ${table}`),
  ).toEqual([{ reloptions: ["fillfactor=70"], relpersistence: "p", obj_description: "it's \\ new" }]);
  expect(await printed('sales."New one"')).toEqual(['(1,"row 1 ")']);
  expect(await db.sql("SELECT conname FROM pg_constraint WHERE conname LIKE 'shardwise%'")).toEqual([]);
  await expect(write(pairs(1), { url, table: "x", createTableOptions: "; DROP TABLE y" })).rejects.toThrow(
    /^OPTION_INVALID/,
  );
  await expect(write(arrowTable({ ["n".repeat(64)]: "int8" }, []), { url, table: "x" })).rejects.toThrow(/longer name/);
});

test("partitions, triggers, identities and the isolation level work as in an INSERT", async () => {
  await db.sql(`CREATE TABLE parted (id int GENERATED ALWAYS AS IDENTITY, v text) PARTITION BY HASH (id);
    CREATE TABLE part PARTITION OF parted FOR VALUES WITH (MODULUS 1, REMAINDER 0);
    CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS
      $$BEGIN NEW.v = current_setting('transaction_isolation'); RETURN NEW; END$$;
    CREATE TRIGGER note BEFORE INSERT ON parted FOR EACH ROW EXECUTE FUNCTION note()`);
  await write(pairs(5), { url, table: "parted", mode: "overwrite", isolationLevel: "SERIALIZABLE" });
  await write(pairs(6), { url, table: "parted", mode: "append", isolationLevel: "REPEATABLE_READ", atomic: false });
  expect(await printed("parted")).toEqual(["(5,serializable)", '(6,"repeatable read")']);
});

test("evolve is undone with the write that fails", async () => {
  await db.sql("CREATE TABLE growing (id int2 CHECK (id > 0))");
  await expect(write(pairs(0), { url, table: "growing", mode: "append", evolve: true })).rejects.toThrow(
    /growing_id_check/,
  );
  expect((await read({ url, table: "growing" }).plan()).schema.map((field) => field.databaseType)).toEqual([
    "smallint",
  ]);
});

test("a user who may only insert is told about atomic=false, which then works", async () => {
  await db.sql("CREATE TABLE inbox (id int, v text)");
  const options = { url: await userWho("clerk", "INSERT ON inbox"), table: "inbox", mode: "append" };
  await expect(write(pairs(1), options)).rejects.toThrow(/^PERMISSION_DENIED: .*atomic=false/);
  await write(pairs(2), { ...options, atomic: false });
  expect(await printed("inbox")).toEqual(['(2,"row 2")']);
});

test("a user who may create no table can overwrite a table with its own rows", async () => {
  await db.sql("CREATE TABLE own AS SELECT id, 'v' AS v FROM generate_series(1, 5000) id");
  const limited = { url: await userWho("editor", "ALL ON own"), table: "own" };
  await write(read({ ...limited, where: "id > 1", numPartitions: 3 }), {
    ...limited,
    mode: "overwrite",
    atomic: false,
  });
  expect(await db.sql("SELECT count(*), min(id) FROM own")).toEqual([{ count: "4999", min: 2 }]);
});

test("of two attempts at one task that run at the same time, one counts", async () => {
  const data = pairs(1, 2, 3);
  const schema = Object.entries(PAIR).map(([name, type]) => ({ name, type, nullable: true }));
  const request = { host: { kind: "node" }, options: { url, table: "twins" }, write: { job: "00000000cafe", schema } };
  const attempt = async ({ script }) => {
    const source = new Source(data);
    const feed = { next: source.next.bind(source), sent: () => undefined, lags: () => undefined };
    const task = new Conversation(await newCore(), request, { load: loaderOf(feed) });
    return (await task.run("writeTask", { task: { script, index: 0 } })).result;
  };
  const answerHere = (question) =>
    question.kind === "tasks"
      ? Promise.all([attempt(question), attempt(question)]).then((rows) => ({ rows }))
      : undefined;
  const { result } = await new Conversation(await newCore(), request, { answerHere }).run("write");
  expect([result, (await printed("twins")).length]).toEqual([{ action: "created", rows: 3 }, 3]);
});

test("a stream that fails, and a signal, leave no row, table or connection", async () => {
  const controller = new AbortController();
  const problem = new Error("no more");
  const ends = [() => Promise.reject(problem), () => new Promise(() => controller.abort(problem))];
  for (const end of ends) {
    async function* rows() {
      yield* pairs(1).batches;
      await end();
    }
    expect(await failureOf(write(rows(), { url, table: "never", batchBytes: 1, signal: controller.signal }))).toBe(
      problem,
    );
    expect([await workingTables(), await db.sql("SELECT to_regclass('never') AS t")]).toEqual([[], [{ t: null }]]);
    await db.expectNoSessions();
  }
});

test("queryTimeout ends a write that waits for a lock", async () => {
  await db.sql("CREATE TABLE held (id int, v text)");
  const holder = await db.connect();
  await holder.query("BEGIN; SELECT * FROM held");
  await expect(write(pairs(1), { url, table: "held", mode: "overwrite", queryTimeout: 1 })).rejects.toThrow(
    /^QUERY_CANCELLED/,
  );
  await holder.end();
  expect(await workingTables()).toEqual([]);
});

test("a large write takes more connections, and loses no row among them", async () => {
  await db.sql("CREATE TABLE many AS SELECT id, md5(id::text) AS v FROM generate_series(1, 300000) id");
  const data = await read({ url, table: "many" }).toTable();
  await write(data, { url, table: "many_more", numPartitions: 3, batchBytes: 65_536 });
  const [{ rows, transactions }] = await db.sql(`SELECT count(*) AS rows, count(DISTINCT n.xmin::text) AS transactions
    FROM many_more n JOIN many USING (id, v)`);
  expect([rows, transactions]).toEqual(["300000", "3"]);
});

test("a large write does without the connections that its user may not have", async () => {
  const rationed = await userWho("rationed", "CREATE ON SCHEMA public");
  await db.sql(`ALTER USER rationed_${db.name} CONNECTION LIMIT 2`);
  const data = await read({ url, table: "SELECT id, md5(id::text) AS v FROM generate_series(1, 300000) id" }).toTable();
  await write(data, { url: rationed, table: "rationed", numPartitions: 3, batchBytes: 65_536 });
  expect(await db.sql("SELECT count(*), count(DISTINCT xmin::text) AS transactions FROM rationed")).toEqual([
    { count: "300000", transactions: "1" },
  ]);
});
