// npm run faults -- [--counts node=200,python=200,spark=100] [--seed 1] [--first 0] [--each-step SITE,WORK]

import { parseArgs } from "node:util";

import { Campaign } from "./campaign.js";
import { startSites } from "./sites.js";

const { values } = parseArgs({
  options: {
    counts: { type: "string", default: "node=200,python=200,spark=100" },
    seed: { type: "string", default: "1" },
    first: { type: "string", default: "0" },
    "each-step": { type: "string" },
  },
});

async function* resultsOf(campaign, count) {
  const first = Number(values.first);
  if (values["each-step"]) return yield* campaign.killAtEachStep(...values["each-step"].split(","), first, count);
  for (let done = 0; done < count; done++) yield await campaign.run(first + done);
}

const { sites, stop } = await startSites();
const results = [];
for (const [host, count] of values.counts.split(",").map((pair) => pair.split("="))) {
  const campaign = new Campaign(host, sites, Number(values.seed));
  for await (const result of resultsOf(campaign, Number(count))) {
    const { number, fault, site, work, ending, problem } = result;
    console.error(`${host} ${number}: ${fault}, ${site}, ${work}: ${ending ?? `WRONG. ${problem}`}`);
    results.push(result);
  }
  await campaign.stop();
}
await stop();

const tally = {};
for (const { fault, ending = "WRONG" } of results) {
  tally[fault] ??= {};
  tally[fault][ending] = (tally[fault][ending] ?? 0) + 1;
}
console.log(tally);
const wrong = results.filter((result) => result.problem).length;
console.log(`${results.length} faults, of which ${wrong} ended wrongly.`);
process.exitCode = wrong > 0 ? 1 : 0;
