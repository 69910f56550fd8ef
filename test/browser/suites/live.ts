import { afterAll, beforeAll, expect, test } from "vitest";

import { plan } from "../../../dist/index.js";
import { startPreview } from "../support/server.js";

export function liveTables(preview, { url, sql }) {
  let server;

  beforeAll(async () => {
    await sql(`CREATE TABLE events AS SELECT n AS id, n % 100 AS kind FROM generate_series(1, 20000) n; ANALYZE`);
    const flags = ["--where", "id > 10", "--partitions", "3", "-o", "sessionInitStatement=SET search_path = public"];
    server = await startPreview(url, "events", ...flags);
    await preview.load(server.address);
  });
  afterAll(() => server.stop());

  test("it starts with the command's flags, and shows no password", async () => {
    expect(await preview.field("SELECT").inputValue()).toBe("SELECT *\nFROM events\nWHERE id > 10");
    expect(await preview.text("h2")).toBe("Read events from PostgreSQL in 3 partitions");
    expect(await preview.page.content()).not.toContain(`:${new URL(url).password}@`);
  });

  test("a call does not go without an option that is hidden from the page", async () => {
    expect(await preview.call("CLI")).toContain("-o 'sessionInitStatement=***'");
    expect(await preview.text("#call .hint")).toContain("Replace *** with your own sessionInitStatement.");
  });

  test("the database is asked for what an edit needs, and the plan is the SDK's", async () => {
    await preview.type("SELECT", " AND kind < 50");
    await preview.type("Options", "\npartitionColumn=kind");
    await preview.expectSoon("#split").toContain('ranges of "kind"');
    await preview.expectSoon("#status").toBe("");
    const where = "id > 10 AND kind < 50";
    const expected = await plan({ url, table: "events", where, numPartitions: 3, partitionColumn: "kind" });
    expect(await preview.statements()).toEqual(expected.partitions.map((partition) => partition.sql));
  });

  test("a write is planned, and nothing is written", async () => {
    await preview.field("Then write to").selectOption("events_copy");
    await preview.expectSoon("#write-plan").toContain("CREATE TABLE");
    expect(await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toEqual([{ tablename: "events" }]);
  });

  test("the page says when the command has ended", async () => {
    await server.stop();
    await preview.type("SELECT", "1");
    await preview.expectSoon(".problem").toContain("shardwise preview has ended");
  });
}
