import { beforeEach, expect, test } from "vitest";

import { DATABASES, SHAPES } from "../../../ts-sdk/preview/samples/catalog.js";

export function samples(preview) {
  beforeEach(() => preview.load());

  test("each has a plan for its read, and for a write to a new and to an existing table", async () => {
    for (const dialect of Object.values(DATABASES)) {
      await preview.chooseSample("plain", dialect);
      for (const shape of Object.keys(SHAPES)) {
        await preview.field("Table").selectOption(shape);
        for (const target of ["orders_copy", "orders_archive"]) {
          await preview.field("Then write to").selectOption(target);
          const shown = await preview.text(".problem, h2, #write-plan h3");
          const expected = new RegExp(`^Read orders .*${dialect}.* in \\d+ partitionsThen write to ${target}$`, "i");
          expect(shown, `${dialect}, ${shape}`).toMatch(expected);
        }
      }
    }
  });

  test("a typed filter prunes shards", async () => {
    expect(await preview.texts(".pruned strong")).toEqual(["orders_africa"]);
    await preview.type("SELECT", " AND region = 'emea'");
    expect(await preview.text("h2")).toContain("1 of 4 PostgreSQL shards");
    expect(await preview.texts(".shard:not(.pruned) strong")).toEqual(["orders_emea"]);
    expect(await preview.text("#partition pre")).toContain(`"region" = 'emea'`);
  });

  test("the worker-host rule names each shard's worker", async () => {
    await preview.type("Worker-host rule", "-rack");
    expect((await preview.texts(".worker")).sort()).toEqual([1, 2, 3].map((n) => `spark${n}-rack.example`));
  });

  test("another dialect keeps the SELECT, and gives each filter its own verdict and reason", async () => {
    await preview.type("SELECT", " AND id > 7");
    expect(await preview.texts("#filters .badge")).toEqual(["exact", "exact", "exact", "exact"]);
    await preview.page.getByRole("radio", { name: "MariaDB" }).check();
    expect(await preview.texts("#filters .badge")).toEqual(["exact", "re-checked", "local", "exact"]);
    expect(await preview.text("#filters li:has(.local) p")).toBe("The database has no exact form of the pattern.");
    expect(await preview.text("#partition pre")).toContain("`id` > 7");
  });

  test("types go from the database to Arrow and Spark, and an option ends a loss", async () => {
    await preview.field("SELECT").fill("SELECT id, fx_rate, placed_at FROM orders");
    expect(await preview.texts("#types tbody tr:first-child > *")).toEqual(["id", "bigint", "int64", "bigint"]);
    expect(await preview.texts("#types .remark")).toEqual([
      expect.stringMatching(/^lossy Places beyond 18 are rounded/),
      expect.stringMatching(/^lossy Spark takes it for a time in the JVM's zone/),
    ]);
    await preview.field("Add an option").selectOption("preferTimestampNTZ");
    await preview.page.keyboard.type("true");
    expect(await preview.texts("#types .remark")).toHaveLength(1);
    expect(await preview.text("#types tbody tr:last-child")).toContain("timestamp_ntz");
  });

  test("a skewed key shows as one tall bar, whose SQL is a click away", async () => {
    await preview.field("Table").selectOption("skewed");
    const heights = () =>
      preview.page.$$eval(".slice", (bars) => bars.map((bar) => parseFloat(getComputedStyle(bar, "::after").height)));
    const skewed = await heights();
    const [tallest, second] = skewed.toSorted((left, right) => right - left);
    expect(tallest / second).toBeGreaterThan(3);
    await preview.page.locator(".slice").nth(skewed.indexOf(tallest)).click();
    expect(await preview.text("#partition pre")).toContain('"customer_id" >= 4242');

    await preview.field("Options").fill("");
    expect(Math.min(...(await heights())) / tallest).toBeGreaterThan(0.95);
  });

  test("each of 1,000 partitions has its bar and its SQL", async () => {
    await preview.field("Options").fill("numPartitions=1000");
    await preview.page.locator(".slice").nth(998).click();
    expect(await preview.text("#partition strong")).toBe("Partition 999 of 1,000");
    const statements = await preview.statements();
    expect(statements).toHaveLength(1000);
    expect(statements[998]).toBe(await preview.text("#partition pre"));
  });

  test("a write shows its steps, and its DDL follows the SELECT", async () => {
    await preview.chooseSample("plain", "PostgreSQL");
    await preview.field("Then write to").selectOption("orders_copy");
    await preview.page.locator(".steps summary").first().click();
    await preview.page.locator(".steps pre:visible").waitFor();
    await preview.field("SELECT").fill("SELECT total FROM orders");
    expect(await preview.text(".steps details[open] pre")).toMatch(/CREATE TABLE .*\("total" DECIMAL\(12,2\)\)/);
    expect(await preview.text(".steps .abort pre")).toContain("DROP TABLE");
  });
}
