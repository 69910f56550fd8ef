import { afterAll, describe, expect, test } from "vitest";

import { Campaign } from "./campaign.js";
import { checkWrite } from "./checks.js";
import { HOSTS } from "./client.js";
import { rowsOf } from "./rows.js";
import { startSites } from "./sites.js";
import { OLD } from "./writes.js";

const SEED = 1;

const { sites, stop } = await startSites();
afterAll(stop);

test("the checks notice half a write, and a write that is not as it was reported", async () => {
  const [site] = sites;
  const [old, fresh] = [rowsOf(OLD), rowsOf({ ...OLD, version: 1 })];
  await site.reset([...old.slice(0, 10), ...fresh.slice(10)]);
  await expect(checkWrite(site, { isKilled: true }, { old, fresh })).rejects.toThrow("10 rows of version 0");
  await site.reset(fresh);
  await expect(checkWrite(site, { error: "CONNECTION_LOST: it went" }, { old, fresh })).rejects.toThrow(
    "version 1, and not",
  );
});

describe.each(HOSTS)("%s", (host) => {
  const campaign = new Campaign(host, sites, SEED);
  afterAll(() => campaign.stop());

  test.each(campaign.faults.map((fault, number) => [fault.name, number]))("%s", async (_, number) => {
    expect(await campaign.run(number)).not.toHaveProperty("problem");
  });
});
