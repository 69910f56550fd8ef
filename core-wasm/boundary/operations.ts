import { conductModelSave } from "../dialects/iris/iris-models";
import { conductExamination } from "../doctor/examine";
import { Encoder } from "../encoding/encoder";
import { Cause } from "../errors/cause";
import { REQUEST_INVALID } from "../errors/codes";
import { failFromCause } from "../errors/explain";
import { fail, failed } from "../errors/failure";
import { Json, JSON_NULL } from "../json/json";
import { describeTarget } from "../loading/target";
import { Settings } from "../options/settings";
import { planText } from "../planning/plan-text";
import { planRead } from "../planning/planner";
import { Scan } from "../stages/scan";
import { Stream } from "../stages/stream";
import { splitWords } from "../values/characters";
import { conductWrite } from "../writing/conduct";
import { conductRecovery } from "../recovery/conduct";
import { conductTask } from "../writing/task";
import { connectionTarget } from "./connection";
import { httpExchange, nextPage } from "./http";
import { openPass, runLoadOperation } from "./loading";
import { optionReference } from "./option-reference";
import { rewriteHost } from "./rewrite-host";
import { arrangeRound } from "./round";

const SAVED_PLAN_VERSION = 1;
const REQUEST_OPERATIONS = splitWords(
  "plan savePlan connection openScan explainFailure write writeTask recover doctor saveModel loadTarget",
);

/** The one scan that this instance has open. */
export let scan: Stream | null = null;

/** The like for a load. */
export let encoder: Encoder | null = null;

function closeScan(): Json {
  const open = scan;
  scan = null;
  return open ? open.close() : Json.object().setTexts("warnings", []);
}

function closeLoad(): Json {
  const open = encoder;
  encoder = null;
  return open ? open.close() : Json.object();
}

function openLoad(script: Json): Json {
  closeLoad();
  encoder = new Encoder(script);
  return failed() ? closeLoad() : Json.object();
}

function beginPass(call: Json): Json {
  closeScan();
  scan = openPass(call);
  return failed() ? closeScan() : Json.object();
}

function subjectOf(task: Json): string {
  return `${task.get("reader").getText("source")} (partition ${task.getInteger("index") + 1})`;
}

function guardOf(task: Json): string[] {
  const guards = task.get("reader").get("guards");
  let sql = "";
  for (let i = 0; i < guards.length && guards.at(i).getInteger("first") <= task.getInteger("index"); i++) {
    sql = guards.at(i).getText("sql");
  }
  return sql == "" ? [] : [sql];
}

function scriptJson(task: Json, settings: Settings): Json {
  const dialect = settings.dialect;
  const reader = task.get("reader");
  const columns = reader.get("columns");
  const wires: string[] = [];
  for (let i = 0; i < columns.length; i++) wires.push(columns.at(i).getText("wire"));
  const setup = dialect.beginScan(settings, task.getText("snapshot"));
  return Json.object()
    .set("mapCheck", task.getInteger("index") == 0 ? reader.get("mapCheck") : JSON_NULL)
    .setTexts("setup", setup)
    .setTexts("guard", guardOf(task))
    .setText("sql", dialect.scanStatement(task.get("partition").getText("sql"), wires, settings.host))
    .setText("format", dialect.wireFormat)
    .set("blockRows", reader.get("blockRows"))
    .setTexts("wires", wires);
}

function openScan(call: Json, settings: Settings): Json {
  closeScan();
  const tasks = call.get("tasks");
  const opened = new Scan(settings, tasks.length);
  const scripts = Json.list();
  for (let i = 0; i < tasks.length; i++) {
    const task = tasks.at(i);
    const endpoint = settings.endpointNamed(task.get("reader").getText("endpoint"));
    if (endpoint) opened.addInput(task.get("reader"), endpoint, subjectOf(task));
    scripts.push(scriptJson(task, settings));
  }
  opened.start(call.get("combiner"));
  scan = opened;
  return failed() ? closeScan() : Json.object().set("scripts", scripts);
}

function explainFailure(call: Json, settings: Settings): Json {
  const task = call.get("task");
  const asked = call.has("endpoint") ? call : task.get("reader");
  const endpoint = settings.endpointNamed(asked.getText("endpoint"));
  if (endpoint) failFromCause(endpoint, subjectOf(task), Cause.fromJson(call.get("cause")));
  return Json.object();
}

function savePlan(call: Json, settings: Settings): Json {
  const request = call.get("request");
  const plan = planRead(request, call.get("answers"), settings).get("plan");
  if (plan.isNull) fail(REQUEST_INVALID, "the answers are not enough for a plan.");
  const answers = call.get("answers");
  // A driver's own words may hold a secret, and a replay needs only their state.
  for (let i = 0; i < answers.length; i++) {
    if (answers.at(i).has("error")) answers.at(i).get("error").setText("message", "");
  }
  if (request.get("host").has("settings")) request.get("host").set("settings", JSON_NULL);
  return Json.object()
    .setText("format", "shardwise-plan")
    .setInteger("version", SAVED_PLAN_VERSION)
    .set("request", request.set("options", settings.withoutSecrets(request.get("options"))))
    .set("answers", answers)
    .set("plan", plan);
}

function runOnRequest(name: string, call: Json, settings: Settings): Json {
  if (name == "plan") return planRead(call.get("request"), call.get("answers"), settings);
  if (name == "savePlan") return savePlan(call, settings);
  if (name == "connection") return connectionTarget(call, settings);
  if (name == "openScan") return openScan(call, settings);
  if (name == "write") return conductWrite(call.get("request").get("write"), call.get("answers"), settings);
  if (name == "writeTask") return conductTask(call.get("task"), call.get("answers"), settings);
  if (name == "recover") return conductRecovery(call.get("request").get("recover"), call.get("answers"), settings);
  if (name == "doctor") return conductExamination(call.get("answers"), settings);
  if (name == "saveModel") return conductModelSave(call.get("request").get("model"), call.get("answers"), settings);
  if (name == "loadTarget") return describeTarget(call.get("request").get("write"), call.get("answers"), settings);
  return explainFailure(call, settings);
}

/** Runs one call. If it fails, its result is discarded for the failure. */
export function runOperation(call: Json): Json {
  const name = call.getText("op");
  if (name == "closeScan") return closeScan();
  if (name == "openLoad") return openLoad(call.get("script"));
  if (name == "closeLoad") return closeLoad();
  if (name == "planText") return Json.object().setText("text", planText(call.get("plan")));
  if (name == "rewriteHost") return rewriteHost(call);
  if (name == "http") return httpExchange(call);
  if (name == "nextPage") return nextPage(call, scan);
  if (name == "options") return optionReference();
  if (name == "openPass") return beginPass(call);
  const loading = runLoadOperation(name, call);
  if (loading) return loading;
  if (!REQUEST_OPERATIONS.includes(name)) {
    fail(REQUEST_INVALID, "op is not one of the operations in docs/wasm-boundary.md.");
  }
  const settings = Settings.parse(call.get("request"));
  return settings ? arrangeRound(name, call.get("request"), runOnRequest(name, call, settings)) : Json.object();
}
