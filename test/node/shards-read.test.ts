import { plan, read } from "shardwise";
import { describe, expect, test } from "vitest";

import { newCore } from "../../dist/core/load.js";
import { cli } from "./support/cli.js";
import { hashBounds, shardedCluster } from "./support/cluster.js";
import { failureOf, range, readColumn, readRows, sortedNumbers } from "./support/rows.js";

const cluster = await shardedCluster();
const { coordinator, shards, url } = cluster;

const COLUMNS = "id int NOT NULL, note text, day date";
const FILL = "SELECT n, 'note ' || n % 7, DATE '2024-01-01' + n FROM generate_series(1, 300) n";

async function filled(name, key = "HASH (id)", bounds = hashBounds(3), shardColumns = COLUMNS) {
  await cluster.createTable(name, COLUMNS, key, bounds, shardColumns);
  await coordinator.sql(`INSERT INTO ${name} ${FILL}`);
}

await filled("orders");
await filled("months", "RANGE (day)", [
  ...range(1, 5).map((month) => `FOR VALUES FROM ('2024-0${month}-01') TO ('2024-0${month + 1}-01')`),
  "DEFAULT",
]);

await coordinator.sql(`CREATE FUNCTION only_here(int) RETURNS int IMMUTABLE RETURN 1;
  CREATE FUNCTION sign(text) RETURNS int IMMUTABLE RETURN 1;
  CREATE FUNCTION width(orders) RETURNS int IMMUTABLE RETURN 1;
  CREATE OPERATOR ### (LEFTARG = int, RIGHTARG = int, FUNCTION = int4pl)`);

const hostsOf = ({ partitions }) => partitions.map((partition) => partition.preferredHosts.join());
const byId = (rows) => rows.toSorted((left, right) => left[0] - right[0]);

test("every row comes from its shard, and none passes the coordinator", async () => {
  await cluster.resetStatistics();
  const direct = await readRows({ url, table: "orders" });
  expect(await cluster.statementsOnShards("coordinator")).toEqual([0, 0, 0]);
  expect(byId(direct)).toEqual(byId(await readRows({ url, table: "orders", direct: false })));
  expect(direct).toHaveLength(300);
  expect(await cluster.statementsOnShards("coordinator")).not.toContain(0);

  const planned = await plan({ url, table: "orders" });
  expect(planned.route).toEqual({ via: "shards", reason: "the coordinator's map has 3 shards" });
  expect(planned.partitions.map((partition) => partition.endpoint)).toEqual(shards.map((shard) => shard.name));
  expect(hostsOf(planned)).toEqual(["127.0.0.2", "127.0.0.3", "127.0.0.4"]);
});

test("mfpi counts the partitions of each database, and numPartitions those of all", async () => {
  const options = { url, table: "orders", mfpi: 2, workerHost: String.raw`127\.0\.0\.([23]) ⇒ worker$1` };
  expect(hostsOf(await plan(options))).toEqual(["worker2", "worker2", "worker3", "worker3", "127.0.0.4", "127.0.0.4"]);
  expect(await sortedNumbers(options)).toEqual(range(1, 300));
  expect((await plan({ ...options, numPartitions: 9 })).partitions).toHaveLength(9);
  expect((await plan({ url, table: "months", mfpi: 4 })).partitions).toHaveLength(12);
});

test("the tables of one server are read in one snapshot", async () => {
  const { endpoints } = await plan({ url, table: "months" });
  expect(endpoints.map((endpoint) => endpoint.sharesSnapshot)).toEqual([true, true, true]);
  const ids = [];
  for await (const batch of read({ url, table: "months", columns: ["id"], numPartitions: 1 })) {
    if (ids.length === 0) await shards[0].sql("INSERT INTO months_3 VALUES (999, '', '2024-04-02')");
    ids.push(...batch.getChild("id"));
  }
  await shards[0].sql("DELETE FROM months_3 WHERE id = 999");
  expect(ids.toSorted((left, right) => left - right)).toEqual(range(1, 300));
});

test.each([
  [{ table: "orders", where: "id = 7" }, [7], 1],
  [{ table: "months", where: "day >= '2024-02-03' AND day < '2024-02-05'" }, [33, 34], 1],
  [{ table: "months", where: "day IN ('2024-01-02', '2024-09-01')" }, [1, 244], 2],
  [{ query: "SELECT id FROM months m WHERE m.day = '2024-03-01'" }, [60], 1],
  [{ table: "months", where: "day < '2024-02-01' AND day > '2024-03-01'" }, [], 0],
])("%j contacts only the shards that can have its rows", async (options, ids, contacted) => {
  await cluster.resetStatistics();
  expect(await sortedNumbers({ url, ...options })).toEqual(ids);
  expect((await cluster.statementsOnShards("client")).filter(Boolean)).toHaveLength(contacted);
  expect(await cluster.statementsOnShards("coordinator")).toEqual([0, 0, 0]);
});

test("an order and a limit run on each shard, and are combined", async () => {
  const options = { url, table: "months", orderBy: "note DESC, id", limit: 4, offset: 1 };
  expect(await readColumn(options)).toEqual(["13", "20", "27", "34"]);
  for (const { sql } of (await plan(options)).partitions) expect(sql).toMatch(/ORDER BY .* LIMIT 5$/);
});

test.each([
  ["SELECT id + 1 AS next, upper(note), orders.day FROM orders WHERE id % 2 = 0", "shards"],
  ["SELECT * FROM public.orders AS o WHERE ascii(o.note) > 0;", "shards"],
  ["SELECT public.orders.id FROM orders", "coordinator"],
  ["SELECT id, tableoid::regclass::text FROM orders", "coordinator"],
  ["SELECT id, inet_server_port() FROM orders", "coordinator"],
  ["SELECT id, only_here(id) FROM orders", "coordinator"],
  ["SELECT id, sign(note) FROM orders", "coordinator"],
  ["SELECT id, orders.width FROM orders", "coordinator"],
  ["SELECT id, id ### 1 FROM orders", "coordinator"],
  ["SELECT id, U&'\\0041' FROM orders", "coordinator"],
  ["SELECT max(id) FROM orders", "database"],
])("%s gives the coordinator's answer, by way of the %s", async (query, via) => {
  expect((await plan({ url, query })).route.via).toBe(via);
  expect(byId(await readRows({ url, query, mfpi: 2 }))).toEqual(byId(await readRows({ url, query, direct: false })));
});

test("a query stays on the coordinator if a shard has another time zone, and its table does not", async () => {
  await shards[1].sql(
    "CREATE ROLE zoned SUPERUSER LOGIN PASSWORD 'secret-of-zoned'; ALTER ROLE zoned SET timezone = 'Asia/Tokyo'",
  );
  for (const server of [coordinator, shards[0], shards[2]]) {
    await server.sql("CREATE ROLE zoned SUPERUSER LOGIN PASSWORD 'secret-of-zoned'");
  }
  const zoned = cluster.urlFor("zoned");
  expect((await plan({ url: zoned, query: "SELECT day::timestamptz FROM orders" })).route.reason).toContain(
    "time zone",
  );
  expect((await plan({ url: zoned, table: "orders" })).route.via).toBe("shards");
});

test("a query stays on the coordinator if a shard orders an enum in another way", async () => {
  for (const server of [coordinator, ...shards]) {
    await server.sql(`CREATE TYPE level AS ENUM (${server === shards[1] ? "'high', 'low'" : "'low', 'high'"})`);
  }
  await cluster.createTable("levels", "id int, v level", "HASH (id)", hashBounds(3));
  await coordinator.sql("INSERT INTO levels SELECT n, 'high' FROM generate_series(1, 30) n");
  expect(await sortedNumbers({ url, query: "SELECT id FROM levels WHERE v > 'low'" })).toEqual(range(1, 30));
});

test("nested, default and local partitions are all read", async () => {
  await coordinator.sql(`CREATE TABLE mixed (${COLUMNS}) PARTITION BY LIST (note);
    CREATE TABLE mixed_low PARTITION OF mixed FOR VALUES IN ('note 0', 'note 1') PARTITION BY HASH (id);
    CREATE TABLE mixed_rest PARTITION OF mixed DEFAULT`);
  await cluster.addPartitions("mixed_low", "day date, extra int, note varchar(20), id int", hashBounds(3));
  await coordinator.sql(`INSERT INTO mixed ${FILL}`);
  expect(hostsOf(await plan({ url, table: "mixed" }))).toEqual(["127.0.0.1", "127.0.0.2", "127.0.0.3", "127.0.0.4"]);
  expect(byId(await readRows({ url, table: "mixed" }))).toEqual(byId(await readRows({ url, table: "orders" })));
});

describe("the coordinator is used, and the plan says why", async () => {
  await cluster.addUser("ann");
  const ann = cluster.urlFor("ann");
  const allow = (table) => cluster.everywhere(`GRANT SELECT ON ALL TABLES IN SCHEMA public TO ann; -- ${table}`);

  test.each(
    [
      [
        "row security on the coordinator",
        coordinator,
        "ALTER TABLE $ ENABLE ROW LEVEL SECURITY; CREATE POLICY few ON $ USING (id <= 5)",
        5,
      ],
      ["has row security", shards[1], "ALTER TABLE $_1 ENABLE ROW LEVEL SECURITY", 300],
      ["lacks SELECT on the whole", coordinator, "REVOKE SELECT ON $ FROM ann; GRANT SELECT (id) ON $ TO ann", 300],
      ["lacks SELECT on public.", shards[2], "REVOKE SELECT ON $_2 FROM ann", 300],
      ["no plain table", shards[0], "ALTER TABLE $_0 RENAME TO $_x; CREATE VIEW $_0 AS TABLE $_x", 300],
      ["other names", coordinator, "ALTER FOREIGN TABLE $_0 ALTER note OPTIONS (column_name 'day')", 300],
    ].map((row, index) => [...row, `guarded${index}`]),
  )("%s", async (reason, server, change, count, table) => {
    await filled(table);
    await allow(table);
    expect((await plan({ url: ann, table })).route.via).toBe("shards");
    await server.sql(change.replaceAll("$", table));
    const options = { url: ann, table, columns: ["id"] };
    expect((await plan(options)).route).toEqual({ via: "coordinator", reason: expect.stringContaining(reason) });
    expect(await sortedNumbers(options)).toEqual(range(1, count));
  });

  test("a user with no privilege on the coordinator gets no row from the shards", async () => {
    await filled("closed");
    await allow("closed");
    await coordinator.sql("REVOKE ALL ON closed FROM ann");
    expect(await failureOf(readRows({ url: ann, table: "closed" }))).toMatchObject({ code: "PERMISSION_DENIED" });
  });

  test("a shard that refuses the caller's login is not entered with the user mapping's", async () => {
    await coordinator.sql("CREATE ROLE bob LOGIN PASSWORD 'secret-of-bob'; GRANT SELECT ON orders TO bob");
    const { route, warnings } = await plan({ url: cluster.urlFor("bob"), table: "orders" });
    expect(route.reason).toContain(`${shards[0].name} refused the login`);
    expect(warnings.join()).toContain("pass through the coordinator");
    expect(await sortedNumbers({ url: cluster.urlFor("bob"), table: "orders" })).toEqual(range(1, 300));
  });

  test("a shard that is down", async () => {
    await shards[2].halt();
    const { route } = await plan({ url, table: "orders" }).finally(() => shards[2].resume());
    expect(route).toEqual({
      via: "coordinator",
      reason: expect.stringContaining(`${shards[2].name} is not reachable`),
    });
  });
});

test("a shard with other columns is refused by name", async () => {
  await filled("uneven");
  await shards[1].sql("ALTER TABLE uneven_1 ALTER id TYPE bigint");
  const { message } = await failureOf(plan({ url, table: "uneven" }));
  expect(message).toMatch(
    `SHARDS_DIFFER: column "id" is integer on the coordinator and is bigint in public.uneven_1 on ${shards[1].name}`,
  );
});

test("a plan that is run after the map has changed fails, and misses no row", async () => {
  await filled("growing", "RANGE (id)", ["FOR VALUES FROM (0) TO (100)", "FOR VALUES FROM (100) TO (400)"]);
  const scan = read({ url, table: "growing" });
  expect((await scan.toTable()).numRows).toBe(300);
  await cluster.addPartitions("growing", COLUMNS, ["DEFAULT"], "grown");
  expect((await failureOf(scan.toTable())).message).toMatch(/^SCHEMA_CHANGED: .*its partitions or its privileges/);
});

test("a saved plan gives the same plan again, and has no password", async () => {
  const saved = await read({ url, table: "months", where: "day > '2024-03-05'" }).saved();
  expect((await newCore()).call("plan", saved).plan).toEqual(saved.plan);
  expect(JSON.stringify(saved)).not.toContain("-password");
  const { stdout } = await cli("plan", url, "months", "--where", "day > '2024-03-05'");
  expect(stdout).toContain("Straight from the shards: the coordinator's map has 6 shards, and the filter rules out 2.");
});

describe("nodes", async () => {
  await cluster.everywhere("CREATE TABLE copied AS SELECT n AS id FROM generate_series(1, 1000) n ORDER BY random()");
  const options = { url, nodes: shards.map((shard) => shard.name), table: "copied" };

  test("the partitions are ranges of a key, dealt out over the nodes", async () => {
    const planned = await plan({ ...options, mfpi: 2 });
    expect(hostsOf(planned)).toEqual([2, 2, 3, 3, 4, 4].map((last) => `127.0.0.${last}`));
    expect(planned.endpoints.map((endpoint) => endpoint.split)).toEqual(["key", "key", "key"]);
    expect(planned.consistency).toContain("Nodes cannot share a snapshot");
    for (const numPartitions of [undefined, 2, 7]) {
      expect(await sortedNumbers({ ...options, numPartitions })).toEqual(range(1, 1000));
    }
    expect(await readColumn({ ...options, orderBy: "id DESC", limit: 2, mfpi: 2 })).toEqual(["1000", "999"]);
  });

  test("a node that is down is left out", async () => {
    await shards[0].halt();
    const planned = await plan({ ...options, numPartitions: 2 }).finally(() => shards[0].resume());
    expect(hostsOf(planned)).toEqual(["127.0.0.3", "127.0.0.4"]);
    expect(planned.warnings.join()).toContain(`${shards[0].name} is not reachable`);
  });
});
