import { readFileSync } from "node:fs";

import { afterAll, beforeAll, describe, expect, test } from "vitest";

import { CASE_FILES, expectReply } from "../../node/support/cases.js";
import { startPreview } from "../support/server.js";

const CASES_SCRIPT = readFileSync(new URL("run_cases.py", import.meta.url), "utf8");

export function pythonTab(preview) {
  async function runScript(script) {
    await preview.page.locator("#python-output").evaluate((output) => output.replaceChildren());
    await preview.page.locator("#python-code").fill(script);
    await preview.page.keyboard.press("Control+Enter");
    await preview.expectSoon("#python-output").not.toBe("");
    return preview.text("#python-output");
  }

  test("without Pyodide, the tab says how to get it", async () => {
    await preview.load();
    await preview.chooseTab("View", "Python");
    await preview.expectSoon("#python-output").toContain("npm install pyodide");
  });

  describe("with Pyodide", () => {
    let server;
    let fetchedBefore;

    beforeAll(async () => {
      server = await startPreview();
      await preview.load(server.address);
      fetchedBefore = await preview.page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => name),
      );
      await preview.chooseTab("View", "Python");
      await preview.page.locator("#python-output").getByText("Read orders from").waitFor();
    });
    afterAll(() => server.stop());

    test("it is loaded only when its tab is opened", () => {
      const names = fetchedBefore.map((name) => name.replace(server.address, ""));
      expect(names).toContain("preview.js");
      expect(names.filter((name) => name.startsWith("py"))).toEqual([]);
    });

    test("the script follows the SELECT, and the package makes the page's plan", async () => {
      await preview.field("SELECT").fill(`SELECT id, total FROM orders WHERE region IN ('emea', 'apac')
        AND (note IS NULL OR NOT note LIKE 'a_"%') AND total BETWEEN 1.5 AND 1e3 AND status <=> 'open'
        AND placed_at >= TIMESTAMP '2025-03-01 10:00:00' ORDER BY total DESC NULLS FIRST LIMIT 5`);
      await preview.expectSoon("#python-output").toContain("2 PostgreSQL shards");
      const script = await preview.page.locator("#python-code").inputValue();
      const printed = await runScript(script.replace("print(plan)", 'print(plan.partitions[0]["sql"], end="")'));
      expect(printed).toBe(await preview.text("#partition pre"));
    });

    test("it says when a script's plan rests on answers to other questions", async () => {
      const plan = (more) => `import shardwise\nprint(shardwise.plan("postgresql://db.example/shop", "orders"${more}))`;
      await runScript(plan(""));
      expect(await preview.text("#python-caveats")).toBe("");
      await runScript(plan(', filter=shardwise.col("id") > 5'));
      expect(await preview.text("#python-caveats")).toContain("no database to estimate a filter");
    });

    test("an error is shown, the package's with its code", async () => {
      expect(await runScript("1 / 0")).toContain("ZeroDivisionError");
      expect(await runScript("import shardwise\nshardwise.plan('nonsense', 'orders')")).toContain("URL_INVALID");
    });

    describe.each(CASE_FILES)("the planner cases of $name", ({ cases }) => {
      const calls = JSON.stringify(cases.map(({ call }) => call));

      function expectReplies(replies) {
        expect(replies).toHaveLength(cases.length);
        for (const [index, reply] of replies.entries()) expectReply(reply, cases[index]);
      }

      test("pass in the browser", async () => {
        const exchange = (text) => JSON.parse(text).map((call) => window.shardwiseCall(JSON.stringify(call)));
        expectReplies((await preview.page.evaluate(exchange, calls)).map((reply) => JSON.parse(reply)));
      });

      test("pass under Pyodide", async () => {
        await preview.page.evaluate((text) => (window.calls = text), calls);
        expectReplies(JSON.parse(await runScript(CASES_SCRIPT)));
      });
    });
  });
}
