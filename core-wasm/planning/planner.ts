import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Decisions } from "../pushdown/decisions";
import { conjuncts, FilterPushdown, filterVerdicts } from "../pushdown/filter-pushdown";
import { SHARDS, Topology } from "../topology/topology";
import { annotate } from "./annotations";
import { DatabaseRead, divide } from "./divide";
import { Inquiry } from "./inquiry";
import { checkListedShards } from "./listed-shards";
import { addPartitions, schemaJson } from "./read-plan";
import { combinerJson, readersJson } from "./readers";
import { resolveRelations } from "./resolve";
import { Route } from "./route";
import { ShardRead } from "./shard-read";
import { parseSource } from "./source";

function questionsOf(inquiry: Inquiry): Json {
  return Json.object().set("questions", inquiry.questions);
}

/** A pure function of the request and the answers. It gives `questions` or a `plan`, or it fails. */
export function planRead(request: Json, answers: Json, settings: Settings): Json {
  const source = parseSource(settings);
  if (!source) return Json.object();
  const inquiry = Inquiry.of(settings, source.label, answers);
  const relations = resolveRelations(inquiry, source);
  if (inquiry.halted) return questionsOf(inquiry);

  const filters = settings.host.isSpark ? request.get("filters") : conjuncts(request.get("filters"));
  const isFull = !request.getFlag("schemaOnly");
  const route = new Route(Topology.given(settings), ShardRead.ofAll(relations, request, filters, inquiry));
  if (!inquiry.halted) route.passCoordinator(inquiry, request, filters, isFull);
  if (inquiry.halted) return questionsOf(inquiry);
  const reads = route.reads;
  const decisions = new Decisions(request, reads, settings, route.tables);
  for (let i = 0; i < reads.length; i++) reads[i].chooseColumns(decisions, settings);

  const databases = isFull ? divide(inquiry, route, decisions) : new Array<DatabaseRead>();
  if (isFull && settings.listOption == SHARDS) checkListedShards(inquiry, relations);
  if (inquiry.halted) return questionsOf(inquiry);
  if (isFull) decisions.settle();

  const plan = Json.object()
    .setText("source", source.text)
    .setText("database", settings.dialect.name)
    .set("schema", schemaJson(reads[0].output, settings))
    .set(
      "filters",
      filterVerdicts(
        filters,
        reads.map<FilterPushdown>((read) => read.filters),
      ),
    )
    .set("operations", decisions.toJson());
  const reply = Json.object().set("plan", plan);
  if (isFull) {
    addPartitions(plan.set("route", route.toJson()), route, databases, decisions, request, settings);
    reply
      .set("files", settings.databaseFiles)
      .set("readers", readersJson(databases, route.topology, decisions, settings))
      .set("combiner", combinerJson(databases, decisions, settings));
  }
  if (isFull && request.getFlag("annotate")) annotate(plan, request, route, settings);
  plan.setTexts("warnings", settings.warnings);
  return reply;
}
