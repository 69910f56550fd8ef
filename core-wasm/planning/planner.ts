import { OPTION_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json, JsonKind } from "../json/json";
import { Settings } from "../options/settings";
import { givenKey } from "../splitting/keys";
import { Column, requireColumn } from "../types/column";
import { Inquiry } from "./inquiry";
import { addPartitions, schemaPlan } from "./read-plan";
import { readersJson } from "./readers";
import { Relation } from "./relation";
import { resolveRelations } from "./resolve";
import { ShardRead } from "./shard-read";
import { parseSource } from "./source";

function pickColumns(relation: Relation, request: Json): Column[] {
  if (!request.has("columns")) return relation.columns;
  if (request.get("columns").kind != JsonKind.List) fail(OPTION_INVALID, "columns takes a list of names.");
  const names = request.getTexts("columns");
  const picked: Column[] = [];
  for (let i = 0; i < names.length; i++) {
    const column = requireColumn(relation.columns, names[i], "the list of columns", relation.label);
    if (!column) break;
    if (picked.includes(column))
      fail(OPTION_INVALID, `the list of columns has ${quoted(column.name)} twice. Name it once.`);
    picked.push(column);
  }
  return picked;
}

function questionsOf(inquiry: Inquiry): Json {
  return Json.object().set("questions", inquiry.questions);
}

/** A pure function of the request and the answers. It gives `questions` or a `plan`, or it fails. */
export function planRead(request: Json, answers: Json, settings: Settings): Json {
  const source = parseSource(settings);
  if (!source) return Json.object();
  const inquiry = new Inquiry(settings, source.label, answers);
  const relations = resolveRelations(inquiry, source);
  if (inquiry.halted) return questionsOf(inquiry);

  const reads: ShardRead[] = [];
  for (let i = 0; i < relations.length; i++) {
    const read = new ShardRead(relations[i]);
    read.output = pickColumns(relations[i], request);
    read.key = givenKey(relations[i], settings.options);
    reads.push(read);
  }
  if (inquiry.halted) return questionsOf(inquiry);

  const plan = schemaPlan(source.text, reads[0], settings);
  const reply = Json.object().set("plan", plan);
  if (!request.getFlag("schemaOnly")) {
    for (let i = 0; i < reads.length; i++) reads[i].divide(inquiry, i);
    if (inquiry.halted) return questionsOf(inquiry);
    addPartitions(plan, reads, settings);
    reply.set("readers", readersJson(reads));
  }
  plan.setTexts("warnings", settings.warnings);
  return reply;
}
