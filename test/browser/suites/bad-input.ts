import { beforeAll, beforeEach, expect, test } from "vitest";

const GOOD = { SELECT: "SELECT * FROM orders WHERE id > 5", Options: "", "Worker-host rule": "" };

export function badInput(preview) {
  beforeAll(() => preview.load());
  beforeEach(async () => {
    for (const [label, text] of Object.entries(GOOD)) await preview.field(label).fill(text);
  });

  test.each([
    ["SELECT", "SELECT * FROM orders\nWHERE id > > 5", ">", "line 2, column 12"],
    ["SELECT", "SELECT * FROM orders WHERE note = 'open", "'open", "unclosed quote"],
    ["SELECT", "SELECT totl FROM orders", "totl", "total"],
    ["SELECT", "SELECT * FROM customers", "customers", "FROM orders"],
    ["SELECT", "SELECT * FROM orders GROUP BY id", "GROUP BY", "not planned"],
    ["SELECT", "SELECT * FROM orders LIMIT -1", "-1", "whole number"],
    ["SELECT", "SELECT count(*) FROM orders", "count", "goes in the source"],
    ["SELECT", "SELECT * FROM orders WHERE orders.id = 1", ".", "without its table"],
    ["SELECT", "DELETE FROM orders", "DELETE", "not planned"],
    ["Options", "numPartitons=4", "numPartitons=4", "numPartitions"],
    ["Options", "mfpi=2\nnumPartitions=many", "numPartitions=many", "OPTION_INVALID"],
    ["Options", "url=sqlite:other.db", "url=sqlite:other.db", "url"],
    ["Worker-host rule", "db( => spark", expect.stringContaining("("), "workerHost"],
  ])("%s %j is marked in place, and the last good plan stays", async (label, text, marked, words) => {
    const plan = await preview.text("#plan-view");
    await preview.field(label).fill(text);
    expect(await preview.texts(".editor:has([aria-invalid=true]) mark")).toEqual([marked]);
    expect(await preview.text(".problem")).toContain(words);
    expect(await preview.text("#status")).toBe("This is the last good plan");
    expect(await preview.text("#plan-view")).toBe(plan);
  });

  test("the mark goes when the text is mended", async () => {
    await preview.type("SELECT", " AND");
    expect(await preview.texts("mark")).toHaveLength(1);
    await preview.type("SELECT", " id < 9");
    expect(await preview.text("mark, .problem, #status")).toBe("");
    expect(await preview.texts("#filters code")).toEqual(["id > 5", "id < 9"]);
  });

  test("a SELECT that is nested too deeply is refused", async () => {
    await preview.field("SELECT").fill(`SELECT * FROM orders WHERE ${"(".repeat(5000)}id > 5${")".repeat(5000)}`);
    expect(await preview.text("#select-problem")).toMatch(/nest|deep/);
  });

  test("a write that is refused says why, and the read's plan still follows", async () => {
    await preview.field("Then write to").selectOption("orders_archive");
    await preview.field("SELECT").fill("SELECT id FROM orders");
    expect(await preview.text("#write-problem")).toContain("SCHEMA_MISMATCH");
    expect(await preview.texts("#types tbody th")).toEqual(["id"]);
    expect(await preview.page.locator("#write-plan").isVisible()).toBe(false);
  });
}
