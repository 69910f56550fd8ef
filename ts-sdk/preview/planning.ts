import type { Answer, Planned, Question, Request } from "../src/core/messages.js";
import { ShardwiseError } from "../src/errors.js";
import type { PlanField } from "../src/plan-types.js";
import { type Edit, plannedWriteRequest, readRequest } from "../src/preview/edit.js";
import type { AnnotatedPlan, WritePlan } from "./annotated-plan.js";
import type { Caller } from "./core.js";
import type { Source } from "./sources/source.js";

/** The core has asked something that the source cannot answer, or not yet. */
export class LackingAnswer extends Error {}

/** A failure of the write's plan, after the read's was made. */
export class WriteError extends Error {}

export function ofTheWrite(error: unknown): unknown {
  return error instanceof ShardwiseError ? new WriteError(error.message) : error;
}

export interface Outcome {
  source: Source;
  edit: Edit;
  request: Request;
  plan: AnnotatedPlan;
  /** Also has the columns that are not selected. */
  tableSchema: PlanField[];
  writing?: Request;
  write?: WritePlan;
  /** How the answers differ from those that a database would give now. */
  caveats: string[];
}

/** One operation of the core, whose questions the source answers. */
export class Conversation {
  readonly answers: Answer[] = [];

  constructor(
    private readonly core: Caller,
    private readonly source: Source,
    private readonly caveats = new Set<string>(),
  ) {}

  run<Reply>(op: string, request: Request): Reply {
    for (;;) {
      const reply = this.core.call<Reply & { questions?: Question[] }>(op, { request, answers: this.answers });
      if (!reply.questions) return reply;
      for (const question of reply.questions) {
        const supplied = this.source.supply(question, request);
        if (!supplied) throw new LackingAnswer(this.source.whyLacking(question));
        if (supplied.caveat) this.caveats.add(supplied.caveat);
        this.answers.push(supplied.answer);
      }
    }
  }
}

/** Every column, as Spark reads it, which for a few types is not as the other hosts do. */
function sparkSchema(core: Caller, { host, options }: Request, answers: Answer[]): PlanField[] | undefined {
  const request = { host: { ...host, kind: "spark" }, options, schemaOnly: true };
  try {
    return core.call<Partial<Planned>>("plan", { request, answers }).plan?.schema;
  } catch (error) {
    // Spark takes no ODBC URL.
    if (error instanceof ShardwiseError) return undefined;
    throw error;
  }
}

function planWrite(conversation: Conversation, request: Request): WritePlan {
  try {
    const { result, warnings } = conversation.run<{ result: WritePlan; warnings: string[] }>("write", request);
    return { ...result, warnings };
  } catch (error) {
    throw ofTheWrite(error);
  }
}

export function planEdit(core: Caller, source: Source, edit: Edit, last?: Outcome): Outcome {
  const request = { ...readRequest(source.options, edit), annotate: true };
  // The core knows the nearest name for a misspelt option, and so has the first word.
  core.call("plan", { request, answers: [] });
  source.check(edit);
  const caveats = new Set<string>();
  const reading = new Conversation(core, source, caveats);
  const { plan } = reading.run<{ plan: AnnotatedPlan }>("plan", request);
  const tableSchema = sparkSchema(core, request, reading.answers) ?? plan.schema;
  const sparkTypes = new Map(tableSchema.map(({ name, sparkType }) => [name, sparkType]));
  for (const field of plan.schema) field.sparkType = sparkTypes.get(field.name) ?? field.sparkType;
  const writing = edit.write && plannedWriteRequest(request, edit.write, plan.schema);
  // A write does not depend on the filters, which are what is typed most.
  const isUnchanged = last?.source === source && JSON.stringify(last.writing) === JSON.stringify(writing);
  const write = isUnchanged ? last.write : writing && planWrite(new Conversation(core, source), writing);
  return { source, edit, request, plan, tableSchema, writing, write, caveats: [...caveats] };
}
