import { readFileSync } from "node:fs";
import { join } from "node:path";

import { beforeAll, expect, test } from "vitest";

import { cli } from "../../node/support/cli.js";
import { numbers, scratchFolder, sqliteFile } from "../../node/support/files.js";

const MARKUP = "<img src=x onerror=alert(1)>";

export function savedPlans(preview) {
  const folder = scratchFolder();
  const path = join(folder, "plan.json");
  let url;
  let saved;

  beforeAll(async () => {
    url = sqliteFile(
      folder,
      "<b>shop.db",
      `CREATE TABLE "<i>t" (id INTEGER PRIMARY KEY, "${MARKUP}" TEXT, total REAL);
       INSERT INTO "<i>t" SELECT n, 'x', n FROM ${numbers(1000)}`,
    );
    const where = `"${MARKUP}" <> '<u>it''s</u>' AND (id IN (1, 2) OR NOT total < 1.5)`;
    const flags = ["--where", where, "--order-by", "total DESC NULLS FIRST, id", "--limit", "900", "--partitions", "4"];
    expect((await cli("plan", url, '"<i>t"', ...flags, "--save", path)).stderr).toBe("");
    saved = JSON.parse(readFileSync(path, "utf8"));
    await preview.load();
  });

  test("a dropped file gives the plan that was saved", async () => {
    await preview.drop("<s>plan.json", JSON.stringify(saved));
    await preview.expectSoon("#source option:checked").toBe("<s>plan.json");
    expect(await preview.text(".problem")).toBe("");
    expect(await preview.statements()).toEqual(saved.plan.partitions.map(({ sql }) => sql));
    const { filters, operations } = saved.plan;
    const verdicts = [...filters.map(({ filter }) => filter), ...operations.map(({ operation }) => operation)];
    expect(await preview.texts("#filters code")).toEqual(verdicts);
  });

  test("a picked file's names and values are text, never markup", async () => {
    const chooser = preview.page.waitForEvent("filechooser");
    await preview.page.getByRole("button", { name: "Open a saved plan" }).click();
    await (await chooser).setFiles(path);
    await preview.expectSoon("#source option:checked").toBe("plan.json");
    expect(await preview.texts("#types tbody th")).toContain(MARKUP);
    expect(await preview.text("h2")).toContain("<i>t");
    expect(await preview.text(".shard header")).toContain("<b>shop.db");
    expect(await preview.text("#partition pre")).toContain("<u>it''s</u>");
    expect(await preview.page.locator(".columns :is(img, b, i, u, s)").count()).toBe(0);
  });

  test("it can be edited, as far as its answers go", async () => {
    const whole = join(folder, "whole.json");
    await cli("plan", url, '"<i>t"', "--partitions", "4", "--save", whole);
    await preview.page.setInputFiles("#file", whole);
    await preview.expectSoon("h2").toContain("in 4 partitions");
    await preview.field("SELECT").fill('SELECT id FROM "<i>t"');
    await preview.field("Options").fill("numPartitions=2");
    expect(await preview.text("h2")).toContain("in 2 partitions");
    await preview.type("Options", "\npartitionColumn=total");
    expect(await preview.text(".problem")).toContain("needs an answer that whole.json does not hold");
  });

  test("SQL of several lines keeps them in a call", async () => {
    const sessionInitStatement = "-- Wait for writers\nPRAGMA busy_timeout = 100";
    const request = { ...saved.request, options: { ...saved.request.options, sessionInitStatement } };
    await preview.drop("lines.json", JSON.stringify({ ...saved, request }));
    await preview.expectSoon("#source option:checked").toBe("lines.json");
    expect(await preview.call("TypeScript")).toContain(JSON.stringify(sessionInitStatement));
  });

  test.each([
    ["notes.txt", () => "some notes", "is not a saved plan"],
    ["package.json", () => '{"version": 1}', "is not a saved plan"],
    ["newer.json", () => JSON.stringify({ ...saved, version: 2 }), "is of version 2, which is newer"],
    ["damaged.json", () => JSON.stringify({ ...saved, answers: [null] }), "is a saved plan, but damaged"],
    ["odd.json", () => JSON.stringify({ ...saved, request: { ...saved.request, filters: [5] } }), "cannot be planned"],
    ["short.json", () => JSON.stringify({ ...saved, answers: [] }), "lacks answers"],
  ])("%s is refused, and the plan stays", async (name, text, words) => {
    const plan = await preview.text("#plan-view");
    await preview.drop(name, text());
    await preview.expectSoon("#source-problem").toContain(`${name} ${words}`);
    expect(await preview.text("#plan-view")).toBe(plan);
  });
}
