import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Host } from "../options/host";
import { Settings } from "../options/settings";
import { TypeId } from "../types/data-type";
import { isMilliseconds } from "./merging";
import { loadedSlots, Pair, Pending } from "./pair";
import { REFILLED, Route, WritePlan } from "./write-plan";

/** One connection of Node's keeps a core busy on the server, and its one thread can feed about so many. */
const MOST_STREAMING_TASKS = 4;
/** One core encodes faster than two connections load, and each of those rests between its chunks. */
const TASKS_PER_CORE = 2;
/** A small write stays on one connection, and so keeps its order. */
const LAGS_PER_TASK = 3;

/** The rows that a host hands over at once should stay in the processor's cache while they are encoded. */
function mostSliceBytes(host: Host): i32 {
  // Spark's are packed one by one, in buffers that need that cache too.
  if (host.isSpark) return 256 * 1024;
  // Each slice of each column costs the interpreter's time.
  return host.isPython ? 2 * 1024 * 1024 : 1024 * 1024;
}

function adviceFor(pair: Pair, plan: WritePlan): string {
  if (plan.makesTable || pair.isAdded) return "Mend the value, or choose another type with createTableColumnTypes.";
  const type = pair.slot.shape.type;
  const isLimited = type.isNumber || pair.slot.shape.mostCharacters >= 0;
  const canEvolve = isLimited && pair.slot.canWiden && !pair.slot.isSpecial && !plan.order.options.flag("evolve");
  const option = plan.order.options.speaksKinetica ? "table.append_new_columns" : "evolve";
  return `Mend or cast the value.${canEvolve ? ` A column that is too narrow can be widened with ${option}=true.` : ""}`;
}

function columnJson(pair: Pair, plan: WritePlan): Json {
  const shape = pair.loaded.shape;
  const isZoneless = shape.id == TypeId.Timestamp || shape.id == TypeId.Date || shape.id == TypeId.Time;
  // The reverse of how `jdbc`, and so a read, makes an instant of a zoneless value.
  const inJvmZone = plan.writer.isSpark && pair.layout.type.id == TypeId.TimestampTz && isZoneless;
  const isClockTime = pair.layout.type.id == TypeId.Timestamp || pair.layout.type.id == TypeId.Date;
  const fromJvmZone = plan.writer.isSpark && isClockTime && shape.id == TypeId.TimestampTz;
  const instants = `${"list<".repeat(pair.layout.depth)}timestamptz${">".repeat(pair.layout.depth)}`;
  return Json.object()
    .setInteger("index", pair.field.index)
    .setText("name", pair.field.name)
    .setText(
      "type",
      fromJvmZone ? instants : isMilliseconds(pair.layout, shape) ? "timestamptz[ms]" : pair.field.typeText,
    )
    .setFlag("inJvmZone", inJvmZone || fromJvmZone)
    .setText("wire", shape.wire)
    .setInteger("sqlType", pair.loaded.facts.getInteger("sqlType"))
    .set("shape", shape.toJson())
    .setFlag("measured", pair.pending != Pending.Nothing)
    .setText("subject", `column ${quoted(pair.slot.name)} of ${plan.order.label} is ${pair.slot.databaseType}`)
    .setText("advice", adviceFor(pair, plan));
}

/** The statements that load a chunk into the plan's table, and where they run. */
export function loadTarget(plan: WritePlan): Json {
  const writer = plan.writer;
  const table = writer.privateTable != "" ? writer.privateTable : plan.loadedTable;
  return writer.loadStatements(table, loadedSlots(plan.loadedPairs)).setText("endpoint", writer.endpoint.name);
}

/** All that a host and the encoder need to load rows into that one table. */
export function loadScript(plan: WritePlan): Json {
  const columns = Json.list();
  const pairs = plan.loadedPairs;
  for (let i = 0; i < pairs.length; i++) columns.push(columnJson(pairs[i], plan));
  const chunkBytes = plan.order.options.count("batchBytes");
  const script = Json.object()
    .setText("table", plan.order.label)
    .setInteger("chunkBytes", chunkBytes)
    .setInteger("sliceBytes", min(chunkBytes, mostSliceBytes(plan.writer.settings.host)))
    .set("columns", columns)
    .set("targets", Json.list().push(loadTarget(plan)));
  const marking = plan.order.marking;
  if (marking) marking.addTo(script);
  return script;
}

/** 0 for as many as the data has partitions. */
function mostTasks(plan: WritePlan): i32 {
  const given = plan.order.options.count("numPartitions");
  const isAlone = plan.route == Route.Direct && (plan.action == REFILLED || !plan.writer.isSpark);
  if (isAlone || (plan.writer.privateTable != "" && !plan.writer.isSpark)) return 1;
  if (given > 0 || plan.writer.isSpark) return given;
  return plan.writer.loadsInParallel
    ? min(TASKS_PER_CORE * plan.writer.settings.host.parallelism, MOST_STREAMING_TASKS)
    : 1;
}

/** Adds to the `tasks` question how many there may be, and when a host that streams starts another. */
export function sharingAmongTasks(question: Json, plan: WritePlan): Json {
  const most = mostTasks(plan);
  question.setInteger("mostTasks", most);
  if (plan.writer.isSpark) return question;
  const lagsToStart = Json.list();
  for (let index = 0; index < most; index++) lagsToStart.push(Json.integer(index * LAGS_PER_TASK));
  return question.set("lagsToStart", lagsToStart);
}

function isEmptiedByTask(plan: WritePlan): bool {
  return plan.route == Route.Direct && plan.action == REFILLED;
}

/** What a task does in the plan's database, before and after it loads. `ledger` may be "". */
export function siteScript(plan: WritePlan, ledger: string): Json {
  const writer = plan.writer;
  const slots = loadedSlots(plan.loadedPairs);
  // The old rows are deleted in the load's own transaction, so that a read of them still sees them.
  const emptying = isEmptiedByTask(plan) ? writer.emptyTable(plan.target, true) : new Array<string>();
  let begin = writer.beginTask(slots).concat(emptying);
  let beforeRecord: string[] = [];
  const afterRecord: string[] = [];
  if (writer.privateTable != "") {
    begin = writer.createPrivate(slots);
    beforeRecord = ["COMMIT"].concat(writer.beginTask(slots)).concat(emptying);
    afterRecord.push(writer.copyRows(writer.privateTable, plan.loadedTable, slots));
  }
  return Json.object()
    .setText("endpoint", writer.endpoint.name)
    .setText("ledger", ledger)
    .setFlag("looksFirst", plan.route == Route.Direct && writer.privateTable == "")
    .setTexts("session", writer.session())
    .setTexts("begin", begin)
    .setTexts("beforeRecord", beforeRecord)
    .setTexts("afterRecord", afterRecord.concat(["COMMIT"]));
}

/** The servers that a task may connect to in place of the job's. */
function nodesJson(settings: Settings): Json {
  const nodes = Json.list();
  for (let i = 0; i < settings.nodes.length; i++) {
    const node = settings.nodes[i];
    nodes.push(Json.object().setText("endpoint", node.name).setText("worker", settings.workerBeside(node)));
  }
  return nodes;
}

/** What every task of the job does. A host passes it back to `writeTask`. */
export function taskScript(plan: WritePlan): Json {
  const settings = plan.writer.settings;
  const load = loadScript(plan).set("nodes", nodesJson(settings));
  return Json.object()
    .setFlag("runsIfEmpty", isEmptiedByTask(plan))
    .set("sites", Json.list().push(siteScript(plan, plan.hasLedger ? plan.tables.ledger : "")))
    .set("load", load.setFlag("autobalance", settings.options.flag("autobalance")));
}
