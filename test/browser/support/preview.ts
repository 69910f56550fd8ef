import { afterAll, afterEach, beforeAll, expect } from "vitest";

import { launchChromium, PAGE_FILE } from "./chromium.js";

const WAIT_MILLISECONDS = 20_000;

/** The page, as a user works it. */
class Preview {
  constructor(readonly page) {}

  async load(address = PAGE_FILE) {
    await this.page.goto(address);
    await this.page.locator("h2").waitFor();
    return this;
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** Presses each key, at the end of the field's text. */
  async type(label, keys) {
    await this.field(label).press("Control+End");
    await this.page.keyboard.type(keys);
  }

  async chooseSample(shape, dialect) {
    await this.field("Table").selectOption(shape);
    await this.page.getByRole("radio", { name: dialect, exact: true }).check();
  }

  chooseTab(list, name) {
    return this.page.getByRole("tablist", { name: list }).getByRole("tab", { name, exact: true }).click();
  }

  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await this.page.dispatchEvent("main", "dragover", { dataTransfer });
    await this.page.locator("#drop:visible").dispatchEvent("drop", { dataTransfer });
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join("");
  }

  /** For what comes after a file is read, a database has answered or Python has run. */
  expectSoon(selector) {
    return expect.poll(() => this.text(selector), { timeout: WAIT_MILLISECONDS, interval: 20 });
  }

  async statements() {
    await this.page.locator("#statements:not([open]) summary").click();
    return (await this.page.locator("#all-sql pre").textContent())
      .replace(/^-- .*\n/gm, "")
      .slice(0, -1)
      .split(";\n\n");
  }

  async call(language) {
    await this.chooseTab("Language", language);
    return this.text("#call pre");
  }
}

/** One browser and one tab for the calling tests. A fault of the page, or a request to another site, fails a test. */
export function previewInChromium() {
  const preview = new Preview(undefined);
  const faults = [];
  let browser;

  beforeAll(async () => {
    browser = await launchChromium();
    const page = await browser.newPage({ permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(WAIT_MILLISECONDS);
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (line) => line.text().includes("Content Security Policy") && faults.push(line.text()));
    page.on("request", (sent) => /^(file:|http:\/\/127\.0\.0\.1:)/.test(sent.url()) || faults.push(sent.url()));
    preview.page = page;
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  return preview;
}
