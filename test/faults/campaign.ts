import { seeded } from "../node/support/random.js";
import { Client } from "./client.js";
import { FAULTS } from "./faults.js";
import { Trial } from "./trial.js";

const MOST_ATTEMPTS = 10;

/** Runs faults against one host. The seed and a fault's number choose its database, its work and its point. */
export class Campaign {
  extents = new Map();

  constructor(host, sites, seed) {
    Object.assign(this, { host, sites, seed });
    this.client = new Client(host);
    this.faults = FAULTS.filter((fault) => fault.hosts?.includes(host) ?? true);
  }

  /** The kinds take turns. Gives what was tried, with its `ending`, or with the `problem` that was found. */
  async run(number) {
    const fault = this.faults[number % this.faults.length];
    const random = seeded(this.seed * 1_000_003 + number * 7919 + this.host.length);
    const site = random.pick(this.sites.filter((each) => fault.suits?.(each) ?? true));
    const trial = new Trial(this.client, site, random.pick(fault.works), random);
    const tried = { host: this.host, number, fault: fault.name, site: site.name, work: trial.work };
    try {
      return { ...tried, ending: await this.untilStruck(fault, trial) };
    } catch (error) {
      await this.stop();
      return { ...tried, problem: error.message };
    }
  }

  /** Kills the client at each step of one write in turn, from its last step back, leaving out the `skipped` last. */
  async *killAtEachStep(siteName, work, skipped, most) {
    const site = this.sites.find((each) => each.name === siteName);
    const trial = new Trial(this.client, site, work);
    const { steps } = await trial.rehearse();
    for (let step = steps - skipped; step > Math.max(steps - skipped - most, 0); step--) {
      const tried = { host: this.host, number: step, fault: "a client killed", site: siteName, work };
      await trial.prepare();
      yield await trial
        .runStruck({ unit: "steps", count: step }, () => this.client.kill())
        .then(
          (ending) => ({ ...tried, ending: ending ?? "done before that step" }),
          (error) => this.stop().then(() => ({ ...tried, problem: error.message })),
        );
    }
  }

  stop() {
    return this.client.kill();
  }

  async untilStruck(fault, trial) {
    const key = `${trial.site.name} ${trial.work}`;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      if (attempt > 0 || !this.extents.has(key)) this.extents.set(key, await trial.rehearse());
      await trial.prepare();
      const ending = await fault.run(trial, this.extents.get(key));
      if (ending) return ending;
    }
    throw new Error("The work always ended before the fault came.");
  }
}
