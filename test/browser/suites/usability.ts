import { beforeAll, expect, onTestFinished, test } from "vitest";

export function usability(preview) {
  beforeAll(() => preview.load());

  async function press(...keys) {
    for (const key of keys) await preview.page.keyboard.press(key);
  }

  test("the keyboard alone picks a partition and copies its SQL", async () => {
    await press("Tab", "Enter", "Tab", "Tab", "End", "ArrowLeft");
    expect(await preview.text("#partition strong")).toBe("Partition 11 of 12");
    await press("Tab", "Enter");
    await preview.expectSoon("#partition button").toBe("Copied");
    expect(await preview.page.evaluate(() => navigator.clipboard.readText())).toBe(
      await preview.text("#partition pre"),
    );
  });

  test("the arrow keys change the dialect and the language", async () => {
    await preview.field("Table").focus();
    await press("Tab", "ArrowRight");
    expect(await preview.text("h2")).toContain("SQLite");
    await preview.page.getByRole("tab", { name: "PySpark" }).press("ArrowLeft");
    expect(await preview.text("#call pre")).toMatch(/^shardwise read sqlite:/);
  });

  test("the arrow keys go past the first option of the menu", async () => {
    await preview.field("Add an option").focus();
    await press("ArrowDown");
    await preview.page.locator("#add-option:open").waitFor();
    await press("ArrowDown", "ArrowDown", "Enter");
    await expect.poll(() => preview.field("Options").inputValue()).toBe("numPartitions=");
  });

  test("the colours follow the system's", async () => {
    onTestFinished(() => preview.page.emulateMedia({ colorScheme: null }));
    async function isTextLighter(colorScheme) {
      await preview.page.emulateMedia({ colorScheme });
      const { color, backgroundColor } = await preview.page.$eval("html", (root) => ({ ...getComputedStyle(root) }));
      return Number(/\d+/.exec(color)[0]) > Number(/\d+/.exec(backgroundColor)[0]);
    }
    expect([await isTextLighter("light"), await isTextLighter("dark")]).toEqual([false, true]);
  });

  test("nothing is wider than a narrow screen", async () => {
    await preview.load();
    const wide = preview.page.viewportSize();
    onTestFinished(() => preview.page.setViewportSize(wide));
    await preview.page.setViewportSize({ width: 340, height: 700 });
    await preview.field("Then write to").selectOption("orders_copy");
    for (const partitions of [12, 64, 1000]) {
      await preview.field("Options").fill(`numPartitions=${partitions}`);
      expect(await preview.page.$eval("html", (root) => root.scrollWidth)).toBe(340);
    }
  });
}
