import { afterAll, describe, expect, test } from "vitest";

import { Campaign } from "./campaign.js";
import { HOSTS } from "./client.js";
import { startSites } from "./sites.js";

const SEED = 1;

const { sites, stop } = await startSites();
afterAll(stop);

describe.each(HOSTS)("%s", (host) => {
  const campaign = new Campaign(host, sites, SEED);
  afterAll(() => campaign.stop());

  test.each(campaign.faults.map((fault, number) => [fault.name, number]))("%s", async (_, number) => {
    expect(await campaign.run(number)).not.toHaveProperty("problem");
  });
});
