import { newCore } from "../core/load.js";
import { logger } from "../dialogue/log.js";
import { hostOptions, thisHost } from "../dialogue/request.js";
import { Conversation, resultOf } from "../dialogue/conversation.js";
import { namedOptions } from "./arguments.js";
import { formatCount } from "./progress.js";

interface DoctorFlags {
  json?: boolean;
  option?: string[];
}

interface Finding {
  check: string;
  status: "ok" | "warning" | "problem";
  detail: string;
  fix: string;
}

interface DatabaseReport {
  endpoint: string;
  role: string;
  findings: Finding[];
}

function describeFinding({ check, status, detail, fix }: Finding): string {
  const line = `  ${status.padEnd(8)} ${check}: ${detail}`;
  return fix === "" ? line : `${line}\n           ${fix}`;
}

function describe({ endpoint, role, findings }: DatabaseReport): string {
  return [`${endpoint} (${role})`, ...findings.map(describeFinding)].join("\n");
}

export async function runDoctor(url: string, flags: DoctorFlags): Promise<void> {
  const request = { host: thisHost(), options: hostOptions(namedOptions({ url }, flags.option)), doctor: {} };
  const conversation = new Conversation(await newCore(), request, { log: logger() });
  const reports = resultOf(await conversation.run<DatabaseReport[]>("doctor"), conversation.interruption);
  const statuses = reports.flatMap(({ findings }) => findings.map(({ status }) => status));
  const counted = (status: Finding["status"]): string => {
    const count = statuses.filter((found) => found === status).length;
    return `${formatCount(count)} ${status}${count === 1 ? "" : "s"}`;
  };
  if (flags.json) console.log(JSON.stringify(reports, null, 2));
  else console.log([...reports.map(describe), `${counted("problem")}, ${counted("warning")}.`].join("\n\n"));
  if (statuses.includes("problem")) process.exitCode = 1;
}
