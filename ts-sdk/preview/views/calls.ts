import { commandLine } from "../calls/command-line.js";
import { type Job, jobOf } from "../calls/job.js";
import { pysparkCall } from "../calls/pyspark.js";
import { pythonCall } from "../calls/python.js";
import { typescriptCall } from "../calls/typescript.js";
import { HIDDEN } from "../editing/draft-of.js";
import type { Outcome } from "../planning.js";
import { codeBlock } from "./code-block.js";
import { byId, element, fill } from "./dom.js";
import { makeTabs } from "./tabs.js";

const CALLS = { PySpark: pysparkCall, Python: pythonCall, TypeScript: typescriptCall, CLI: commandLine };

type Name = keyof typeof CALLS;

function urlAdvice({ url }: Job, name: Name): string {
  if (name === "PySpark" && url.startsWith("odbc:")) return "Spark takes no ODBC URL. Give the database's jdbc: URL.";
  return url.startsWith("sqlite:") ? "" : "The page never has a login. Add yours, to the URL or as user and password.";
}

function hiddenAdvice({ readOptions }: Job): string {
  const names = readOptions.filter(([, value]) => value === HIDDEN).map(([name]) => name);
  return names.length > 0 ? `Replace ${HIDDEN} with your own ${names.join(" and ")}.` : "";
}

export class CallsView {
  private chosen: Name = "PySpark";
  private job: Job | undefined;

  constructor() {
    makeTabs(byId("languages"), Object.keys(CALLS) as Name[], (name) => {
      this.chosen = name;
      this.draw();
    });
  }

  show(outcome: Outcome): void {
    this.job = jobOf(outcome);
    this.draw();
  }

  private draw(): void {
    const { job, chosen } = this;
    if (!job) return;
    const hint = `${urlAdvice(job, chosen)} ${hiddenAdvice(job)}`.trim();
    const code = codeBlock(CALLS[chosen](job), chosen === "CLI" ? "shell" : "script");
    fill(byId("call"), code, hint && element("p", "hint", hint));
  }
}
