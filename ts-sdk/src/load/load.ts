import { newCore } from "../core/load.js";
import type { DatabaseFiles } from "../core/messages.js";
import { hostOptions, thisHost } from "../dialogue/request.js";
import { ShardwiseError } from "../errors.js";
import { Conversation } from "../dialogue/conversation.js";
import { conduct, type WriteOptions, writeRequest } from "../write/write.js";
import { ColumnarRows } from "./columnar/columnar-rows.js";
import { Detector } from "./detector.js";
import { Input } from "./input.js";
import type { Rows } from "./messages.js";
import { TextRows } from "./text/text-rows.js";

interface Target {
  table: string;
  isLeftAlone: boolean;
  files: DatabaseFiles[];
}

export interface Report {
  origins?: string[];
  message: string;
  /** What happened, in a sentence or two. */
  text: string;
  /** The lines of the reject file. */
  rejects: string[];
  /** What to add to the error if they cannot be stored. */
  ifUnstored: string;
}

type Callbacks = Pick<WriteOptions, "signal" | "onWarning" | "onProgress">;

/** One file on its way into one table. Each step builds on the one before. */
export class Load {
  private rows: Rows | undefined;

  private constructor(
    private readonly detector: Detector,
    readonly target: Target,
    private readonly split: { options: WriteOptions; mostRejects: number; rejectFile: string },
    private readonly callbacks: Callbacks,
  ) {}

  /** Checks the options and looks at the table, and only then reads the file. */
  static async open(path: string, options: Record<string, unknown>, callbacks: Callbacks): Promise<Load> {
    const { signal } = callbacks;
    const core = await newCore();
    const request = { host: thisHost(), options: hostOptions(options) };
    const split = core.call<Load["split"]>("splitOptions", { request });
    const asking = new Conversation(core, writeRequest(split.options, { schema: [], planOnly: true }), { signal });
    const target = (await asking.run<Target>("loadTarget")).result as Target;
    return new Load(new Detector(core, await Input.open(path), { request, target }, signal), target, split, callbacks);
  }

  get input(): Input {
    return this.detector.input;
  }

  /** "" if no row may be rejected. */
  get rejectFile(): string {
    return this.split.rejectFile;
  }

  get rowCount(): number | null {
    return this.rows?.plan.rows ?? null;
  }

  /** Gives what was detected and mapped, and the plan of the write. */
  async examine(): Promise<{ mapping: string; plan: string }> {
    const layout = await this.detector.sniff();
    const rows = layout.isText ? new TextRows(this.detector, layout) : await ColumnarRows.open(this.input, layout);
    this.rows = rows;
    if (rows instanceof TextRows) await rows.survey();
    for (const warning of rows.plan.warnings ?? []) this.callbacks.onWarning?.(warning);
    const write = await this.conduct<{ text: string }>(rows, true);
    const members = { layouts: [rows.layout], plan: rows.plan, write };
    return { mapping: this.detector.call<{ text: string }>("describeLoad", members).text, plan: write.text };
  }

  async write(): Promise<Report> {
    if (!this.rows) return this.report({ result: {} });
    try {
      return await this.report({ result: await this.conduct(this.rows, false) });
    } catch (error) {
      if (!(error instanceof ShardwiseError)) throw error;
      throw new ShardwiseError(error.code, (await this.report({ message: error.message })).message, error.retryable);
    }
  }

  async close(): Promise<void> {
    await this.rows?.close();
    await this.input.close();
  }

  private conduct<Result>(rows: Rows, planOnly: boolean): Promise<Result> {
    const options = { ...rows.plan.options, ...this.split.options, ...this.callbacks, schema: rows.schema };
    if (planOnly) options.onWarning = () => undefined;
    const marks = { mostRejects: this.split.mostRejects, rows: rows.plan.rows };
    return conduct<Result>(planOnly ? [] : rows.batches(), options, { planOnly, marks });
  }

  private async report(ending: object): Promise<Report> {
    const members = { ...ending, table: this.target.table };
    const report = this.detector.call<Report>("reportLoad", members);
    if (!report.origins) return report;
    return this.detector.call<Report>("reportLoad", { ...members, found: await this.rows?.find(report.origins) });
  }
}
