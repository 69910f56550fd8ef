import { OPTION_INVALID } from "../errors/codes";
import { fail, takeFailure } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Settings } from "../options/settings";
import { Inquiry } from "../planning/inquiry";
import { SINGLE_VERSION, SPREAD_VERSION } from "../writing/working-tables";
import { Remains } from "./remains";
import { recoverSingle } from "./single";
import { SpreadRecovery } from "./spread";

function namedDatabases(settings: Settings): Endpoint[] {
  const main = settings.main;
  const endpoints: Endpoint[] = main ? [main] : [];
  for (let i = 0; i < settings.endpoints.length; i++) {
    if (!main || settings.endpoints[i].name != main.name) endpoints.push(settings.endpoints[i]);
  }
  return endpoints;
}

/** The remains of each job. Only those of a spread job are in several databases. */
function findJobs(inquiry: Inquiry, wanted: Json): Remains[][] {
  const endpoints = namedDatabases(inquiry.settings);
  const jobs = new Map<string, Remains[]>();
  for (let i = 0; i < endpoints.length; i++) {
    const all = Remains.list(inquiry.at(endpoints[i]));
    for (let j = 0; all && j < all.length; j++) {
      const name = all[j].name;
      const key = name.version == SPREAD_VERSION ? name.job : `${i} ${j}`;
      if (wanted.has("job") && wanted.getText("job") != name.job) continue;
      if (!jobs.has(key)) jobs.set(key, []);
      jobs.get(key).push(all[j]);
    }
  }
  return jobs.values();
}

function deal(inquiry: Inquiry, remains: Remains[], wanted: Json): Json | null {
  const first = remains[0];
  if (first.name.version == SINGLE_VERSION) return recoverSingle(first, wanted);
  if (first.name.version == SPREAD_VERSION) return new SpreadRecovery(inquiry, remains, wanted).run();
  return first.report("left", "A later Shardwise made it. Recover with that.");
}

/** Gives `questions`, or a `result` with a report on each job whose working tables are in the databases. */
export function conductRecovery(wanted: Json, answers: Json, settings: Settings): Json {
  const inquiry = Inquiry.of(settings, "", answers);
  const waiting = Json.object().set("questions", inquiry.questions);
  const jobs = findJobs(inquiry, wanted);
  if (inquiry.halted) return waiting;
  const reports = Json.list();
  for (let i = 0; i < jobs.length; i++) {
    // The job before may have failed in a transaction.
    for (let j = 0; j < jobs[i].length && i > 0; j++) jobs[i][j].steps.reconnect();
    const report = deal(inquiry, jobs[i], wanted);
    const failure = takeFailure();
    if (inquiry.isWaiting) return waiting;
    reports.push(failure ? jobs[i][0].report("failed", failure.getText("message")) : report!);
  }
  if (wanted.has("job") && reports.length == 0) {
    fail(
      OPTION_INVALID,
      `the database has nothing of the job ${quoted(wanted.getText("job"))}. List them with --list.`,
    );
  }
  return Json.object().set("result", reports).setTexts("warnings", settings.warnings);
}
