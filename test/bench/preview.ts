import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import type { Page } from "playwright-core";

import { launchChromium, missingForBrowser, PAGE_FILE, PAGE_FOLDER } from "../browser/support/chromium.js";
import { startPreview } from "../browser/support/server.js";
import { startCluster } from "../servers/cluster.js";
import { psql } from "./peers.js";
import { median, printTable } from "./report.js";

const KEYSTROKES = 30;
/** About the pace of a quick typist. */
const MILLISECONDS_BETWEEN_KEYS = 80;
const VIEWPORT = { width: 1440, height: 900 };

interface Sample {
  title: string;
  shape: string;
  dialect: string;
  options?: string;
  target?: string;
}

const THOUSAND: Sample = {
  title: "Sharded sample, 1,000 partitions",
  shape: "sharded",
  dialect: "PostgreSQL",
  options: "numPartitions=1000",
};
const SAMPLES: Sample[] = [
  { title: "Sharded sample, 12 partitions", shape: "sharded", dialect: "PostgreSQL" },
  { title: "The same with a write", shape: "sharded", dialect: "PostgreSQL", target: "orders_archive" },
  { title: "Skewed sample on MariaDB, split by a key", shape: "skewed", dialect: "MariaDB" },
  THOUSAND,
];

function printSize(): void {
  const size = (name: string): number => gzipSync(readFileSync(new URL(name, PAGE_FOLDER))).length / 1000;
  const page = size("index.html") + size("preview.js") + size("preview.css");
  const python = size("python.json");
  console.log(`\nThe preview is ${page.toFixed(0)} KB gzipped, and ${python.toFixed(0)} KB more for its Python tab.`);
}

async function openSample(page: Page, { shape, dialect, options, target }: Sample): Promise<void> {
  await page.goto(PAGE_FILE);
  await page.selectOption("#source", shape);
  await page.getByRole("radio", { name: dialect }).check();
  if (options) await page.fill("#options", options);
  if (target) await page.selectOption("#write", target);
}

/** Runs in the page. It gives the time from the next key until the frame that says that of the partition is drawn. */
function untilShown(text: string): { milliseconds: Promise<number> } {
  const partition = document.querySelector("#partition") as Element;
  const milliseconds = new Promise<number>((resolve) => {
    let pressed = NaN;
    addEventListener("keydown", ({ timeStamp }) => (pressed = timeStamp), { once: true });
    const observer = new MutationObserver(() => {
      if (!partition.textContent.includes(text)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
    });
    observer.observe(partition, { childList: true });
  });
  return { milliseconds };
}

async function timeKey(page: Page, key: string, awaited: string): Promise<number> {
  await page.waitForTimeout(MILLISECONDS_BETWEEN_KEYS);
  const shown = await page.evaluateHandle(untilShown, awaited);
  await page.keyboard.press(key);
  return shown.evaluate(({ milliseconds }) => milliseconds);
}

function row(title: string, times: number[]): string[] {
  return [title, median(times).toFixed(0), Math.max(...times).toFixed(0)];
}

/** Each key changes the number of partitions, so that every bar is drawn again. */
async function redrawingRow(page: Page): Promise<string[]> {
  await openSample(page, THOUSAND);
  const times: number[] = [];
  for (let count = 1; count <= KEYSTROKES; count++) {
    await page.keyboard.press("Shift+ArrowLeft");
    times.push(await timeKey(page, String(count % 10), `of 1,00${count % 10}`));
  }
  return row("The same, with each key changing their number", times);
}

/** Each key makes a filter that the page has not seen before. */
async function typingRow(page: Page, title: string): Promise<string[]> {
  const start = "SELECT * FROM orders WHERE region <> 'africa' AND id > 5 AND status = '";
  await page.fill("#select", `${start}'`);
  await page.keyboard.press("ArrowLeft");
  const times: number[] = [];
  for (let count = 1; count <= KEYSTROKES; count++) {
    times.push(await timeKey(page, "x", `'${"x".repeat(count)}'`));
  }
  return row(title, times);
}

async function liveRows(page: Page): Promise<string[][]> {
  const cluster = await startCluster();
  const columns = "id int, region text, status text";
  psql(cluster.coordinator.url, `CREATE TABLE orders (${columns}) PARTITION BY HASH (id)`);
  for (const [index, { url }] of cluster.shards.entries()) {
    const bound = `FOR VALUES WITH (MODULUS ${cluster.shards.length}, REMAINDER ${index})`;
    const server = `SERVER shard${index + 1} OPTIONS (table_name 'orders')`;
    psql(url, `CREATE TABLE orders (${columns})`);
    psql(cluster.coordinator.url, `CREATE FOREIGN TABLE orders_${index} PARTITION OF orders ${bound} ${server}`);
  }
  const rows: string[][] = [];
  try {
    const sources = { "Live table": cluster.shards[0], "Live coordinator of three shards": cluster.coordinator };
    for (const [title, database] of Object.entries(sources)) {
      const preview = await startPreview(database?.url ?? "", "orders");
      await page.goto(preview.address);
      await page.waitForSelector("h2");
      rows.push(await typingRow(page, title).finally(() => preview.stop()));
    }
  } finally {
    await cluster.stop();
  }
  return rows;
}

async function printLegibility(page: Page): Promise<void> {
  await openSample(page, THOUSAND);
  const widths = await page.$$eval(".slice", (bars) => bars.map((bar) => bar.getBoundingClientRect().width));
  const picture = await page.locator("#picture").boundingBox();
  console.log(
    `\nIn a window of ${VIEWPORT.width} by ${VIEWPORT.height} pixels, the picture has ${widths.length} bars, ` +
      `none narrower than ${Math.min(...widths)} pixels, and is ${picture?.height.toFixed(0)} pixels high.`,
  );
}

export async function benchPreview(): Promise<void> {
  printSize();
  if (missingForBrowser()) return console.log(`Its timings are left out. To add them: ${missingForBrowser()}`);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: VIEWPORT });
    const rows: string[][] = [];
    for (const sample of SAMPLES) {
      await openSample(page, sample);
      rows.push(await typingRow(page, sample.title));
    }
    rows.push(await redrawingRow(page), ...(await liveRows(page)));
    const title = `From a keystroke to the new plan on screen, over ${KEYSTROKES} keys in Chromium ${browser.version()}`;
    printTable(title, ["Source", "Median ms", "Slowest ms"], rows);
    await printLegibility(page);
  } finally {
    await browser.close();
  }
}
