import { checkNoConnection, checkRows, checkWrite, endingOf } from "./checks.js";
import { rowsOf } from "./rows.js";
import { OLD, writeOf } from "./writes.js";

/** A write publishes and commits within so many steps of its end, where a fault can do the most harm. */
const LAST_STEPS_PER_SERVER = 12;

/** One read or write by one client, on a table that has just been set up. */
export class Trial {
  constructor(client, site, work, random) {
    Object.assign(this, { client, site, work, random });
    this.old = work === "create" ? undefined : rowsOf(OLD);
    this.write = work === "read" ? undefined : writeOf(work, site, 1);
    this.call = this.write?.call ?? { action: "read", options: site.options };
  }

  async prepare() {
    await this.client.ready();
    await this.site.reset(this.old);
  }

  /** Runs it with no fault, and gives how much passed. */
  async rehearse() {
    await this.prepare();
    const started = performance.now();
    const [reply] = await this.client.run([this.call]);
    const milliseconds = performance.now() - started;
    if (reply.error) throw new Error(`It fails with no fault: ${reply.error}`);
    return { ...this.site.relay?.passed, milliseconds };
  }

  /** Bytes fall mostly among the rows, and steps mostly among the statements. SQLite has only time to go by. */
  randomPoint(extent, wanted) {
    const unit = this.site.relay ? wanted : "milliseconds";
    const isLate = unit === "steps" && this.random.chance(0.5);
    const span = isLate ? Math.min(extent.steps, LAST_STEPS_PER_SERVER * this.site.servers.length) : extent[unit];
    return { unit, count: extent[unit] - this.random.below(span) };
  }

  /** Calls `strike` at that point. Gives how the work ended, or nothing if it ended first. */
  async runStruck({ unit, count }, strike) {
    let striking;
    const begin = (cut) => (striking = Promise.resolve(strike(cut)));
    const relay = this.site.relay;
    const timer = relay ? undefined : setTimeout(begin, count);
    relay?.strikeAt(unit, count, begin);
    const [reply] = await this.client.run([this.call]);
    clearTimeout(timer);
    relay?.reset();
    await striking;
    const ending = await this.check(reply, striking !== undefined);
    return striking && ending;
  }

  /** Only a write that was struck may fail to clean up. */
  async check(reply, mayLeaveTables = false) {
    const { site, old } = this;
    const ending = endingOf(reply);
    await checkNoConnection(site);
    if (this.write) await checkWrite(site, reply, { old, fresh: this.write.applyTo(old), mayLeaveTables });
    else if (ending === "done") checkRows(reply.rows, [old], "In the read");
    return ending;
  }
}
