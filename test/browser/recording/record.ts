// Makes the samples' tables, and writes down what their databases answer to the core.
// node --import tsx test/browser/recording/record.ts [DATABASE...]

import { writeFileSync } from "node:fs";

import { newCore } from "../../../dist/core/load.js";
import { ShardwiseError } from "../../../dist/errors.js";
import { type Edit, plannedWriteRequest, readRequest } from "../../../dist/preview/edit.js";
import * as catalog from "../../../ts-sdk/preview/samples/catalog.js";
import { labelOf, labelText, placeAskedFor, type Recorded } from "../../../ts-sdk/preview/samples/recording.js";
import { asksForOneKey } from "../../../ts-sdk/preview/sources/questions.js";
import type { Answer, Planned, Question, Request } from "../../../ts-sdk/src/core/messages.js";
import { irisSite } from "./iris.js";
import { kineticaSite } from "./kinetica.js";
import { mariadbSite } from "./mariadb.js";
import { genericSite, postgresqlSite } from "./postgresql.js";
import type { Site } from "./site.js";
import { sqliteSite } from "./sqlite.js";

const SITES: Record<catalog.Database, (shape: catalog.Shape) => Promise<Site>> = {
  postgresql: postgresqlSite,
  sqlite: sqliteSite,
  mariadb: mariadbSite,
  iris: irisSite,
  kinetica: kineticaSite,
  generic: genericSite,
};
const WRITE_OPTIONS: Record<string, string>[] = [
  {},
  { upsert: "true" },
  { upsert: "id,region" },
  { truncate: "false" },
  { shard: "id" },
  { evolve: "true" },
  { atomic: "false" },
  { direct: "false" },
  { "table.create": "true" },
  { "ingester.multi_head": "true" },
];
const EVERY_ROW = "id > 0";

const core = await newCore();

/** The first answer to a question is kept, so the reads of the whole table come first. */
function reads(database: catalog.Database): Partial<Edit>[] {
  const numPartitions = database === "generic" ? "32" : "8";
  const splits = [{}, ...catalog.COLUMNS.map((partitionColumn) => ({ partitionColumn }))];
  const routes: Record<string, string>[] = [{}, { direct: "false" }];
  const options = routes.flatMap((route) => splits.map((split) => ({ numPartitions, ...route, ...split })));
  return [
    ...[undefined, EVERY_ROW].flatMap((where) => options.map((one) => ({ where, options: one }))),
    ...catalog.REGIONS.map((region) => ({ where: `${catalog.SHARD_KEY} = '${region}'` })),
  ];
}

class Recorder {
  readonly lines = new Map<string, Recorded>();
  private readonly replies = new Map<string, Omit<Answer, "id" | "endpoint">>();

  constructor(
    private readonly site: Site,
    private readonly shape: catalog.Shape,
  ) {}

  /** Undefined if the core refuses the request, as it does a key that cannot be split. */
  async converse<Result>(op: string, request: Request): Promise<Result | undefined> {
    const answers: Answer[] = [];
    const settled = new Set(this.lines.keys());
    try {
      for (;;) {
        const reply = core.call<Result & { questions?: Question[] }>(op, { request, answers });
        if (!reply.questions) return reply;
        for (const question of reply.questions) {
          const answer = await this.ask(question);
          answers.push(answer);
          if (!settled.has(labelText(labelOf(question, request)))) this.keep(question, request, answer);
        }
      }
    } catch (error) {
      if (!(error instanceof ShardwiseError)) throw error;
      return undefined;
    }
  }

  private async ask(question: Question): Promise<Answer> {
    const text = JSON.stringify(question);
    const reply = this.replies.get(text) ?? (await this.site.ask(question));
    this.replies.set(text, reply);
    return { id: question.id, endpoint: question.endpoint, ...reply };
  }

  private keep(question: Question, request: Request, answer: Answer): void {
    const label = labelOf(question, request);
    const line = { shape: this.shape, ...answer, ...label };
    if (asksForOneKey(question)) {
      const keys = (answer.rows ?? []).map((row) => ({ ...row, place: String(placeAskedFor(question)) }));
      line.rows = [...(this.lines.get(labelText(label))?.rows ?? []), ...keys];
    }
    this.lines.set(labelText(label), line);
  }
}

async function record(database: catalog.Database, shape: catalog.Shape): Promise<Recorded[]> {
  const site = await SITES[database](shape);
  const recorder = new Recorder(site, shape);
  const request = (edit: Partial<Edit>): Request =>
    readRequest(catalog.sampleOptions(database, shape), { options: {}, parallelism: 8, ...edit });
  try {
    for (const edit of reads(database)) await recorder.converse("plan", request(edit));
    const whole = await recorder.converse<Planned>("plan", request({}));
    if (!whole) throw new Error(`The ${shape} sample of ${database} has no plan.`);
    for (const table of [catalog.NEW_TABLE, catalog.EXISTING_TABLE]) {
      for (const mode of ["append", "overwrite"]) {
        for (const options of WRITE_OPTIONS) {
          await recorder.converse(
            "write",
            plannedWriteRequest(request({ options }), { table, mode }, whole.plan.schema),
          );
        }
      }
    }
  } finally {
    await site.close();
  }
  return [...recorder.lines.values()];
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(catalog.DATABASES);
for (const database of wanted as catalog.Database[]) {
  const lines: Recorded[] = [];
  for (const shape of Object.keys(catalog.SHAPES) as catalog.Shape[]) lines.push(...(await record(database, shape)));
  const file = new URL(`../../../ts-sdk/preview/samples/recorded/${database}.jsonl`, import.meta.url);
  writeFileSync(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
  console.log(`${database}: ${lines.length} answers`);
}
