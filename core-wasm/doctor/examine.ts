import { Cause } from "../errors/cause";
import { adviceOnReading, whatWasSaid } from "../errors/explain";
import { takeFailure } from "../errors/failure";
import { counted } from "../errors/wording";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";
import { Inquiry, Question } from "../planning/inquiry";
import { Remains } from "../recovery/remains";
import { refuseRepeated } from "../topology/identity";
import { COORDINATOR, DATABASE, SHARDS } from "../topology/topology";
import { Findings } from "./findings";
import { examineMap } from "./map";

/** Gives false if nothing more can be asked, for now or at all. */
function examineLogin(inquiry: Inquiry, findings: Findings): bool {
  const endpoint = findings.endpoint;
  const sql = endpoint.dialect.pingSql();
  const answer = inquiry.probe(
    endpoint,
    sql != "" ? new Question("identity", sql) : new Question("tables", "").ofKind("tables"),
  );
  const cause = answer && answer.has("error") ? Cause.fromJson(answer.get("error")) : null;
  if (!answer) return false;
  if (!cause || (!cause.whileConnecting && endpoint.dialect.isRefusal(cause))) {
    findings.ok("login", endpoint.user == "" ? "it opens" : `it accepts ${endpoint.user}`);
    return true;
  }
  const code = endpoint.dialect.classify(cause);
  const own = findings.role == "shard" ? " Clients reach a shard themselves, with their own login." : "";
  findings.problem("login", `${code}: ${whatWasSaid(endpoint, cause, code)}`, adviceOnReading(code) + own);
  return false;
}

function examineLeftovers(inquiry: Inquiry, findings: Findings): void {
  const jobs = Remains.list(inquiry);
  if (!jobs || jobs.length == 0) return;
  findings.warn("writes", `it has working tables of ${counted(jobs.length, "job")}`, "See shardwise recover --list.");
}

/** A question that fails is a finding, and the others go on. */
function noteFailure(findings: Findings, check: string): void {
  const failure = takeFailure();
  if (failure) findings.problem(check, failure.getText("message"), "");
}

class Examination {
  readonly all: Findings[] = [];
  readonly reached: Endpoint[] = [];
  private readonly seen: Set<string> = new Set();

  constructor(private readonly inquiry: Inquiry) {}

  /** Null unless the database has answered. */
  examine(endpoint: Endpoint, role: string): Findings | null {
    if (this.seen.has(endpoint.name)) return null;
    this.seen.add(endpoint.name);
    const inquiry = this.inquiry.at(endpoint);
    const findings = new Findings(endpoint, role);
    this.all.push(findings);
    if (!examineLogin(inquiry, findings)) return null;
    if (role != DATABASE) this.reached.push(endpoint);
    endpoint.dialect.examine(inquiry, findings);
    examineLeftovers(inquiry.at(endpoint, "writes"), findings);
    noteFailure(findings, "catalog");
    return findings;
  }
}

/** Gives `questions`, or a `result` with the findings about each database that the options or their maps name. */
export function conductExamination(answers: Json, settings: Settings): Json {
  const inquiry = Inquiry.of(settings, "the catalog", answers);
  const examination = new Examination(inquiry);
  const listed = settings.listOption;
  for (let i = 0; i < settings.endpoints.length && listed != ""; i++) {
    examination.examine(settings.endpoints[i], listed == SHARDS ? "listed shard" : "node");
  }
  if (listed == SHARDS) refuseRepeated(inquiry, examination.reached, SHARDS);
  if (listed == SHARDS) noteFailure(examination.all[0], SHARDS);

  const main = settings.main ? examination.examine(settings.main!, DATABASE) : null;
  const shards = main && listed == "" ? examineMap(inquiry, main) : new Array<Endpoint>();
  if (main) noteFailure(main, SHARDS);
  if (shards.length > 0) main!.role = COORDINATOR;
  for (let i = 0; i < shards.length; i++) examination.examine(shards[i], "shard");
  if (inquiry.isWaiting) return Json.object().set("questions", inquiry.questions);
  const result = Json.list();
  for (let i = 0; i < examination.all.length; i++) result.push(examination.all[i].toJson());
  return Json.object().set("result", result);
}
