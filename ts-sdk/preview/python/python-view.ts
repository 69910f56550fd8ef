import type { PyodideInterface } from "pyodide";

import { jobOf } from "../calls/job.js";
import { pythonPlanCall } from "../calls/python.js";
import type { Caller } from "../core.js";
import type { Outcome } from "../planning.js";
import { byId } from "../views/dom.js";
import { Editor } from "../views/editor.js";
import { exchangeWith } from "./exchange.js";
import { startPython } from "./runtime.js";

/** Runs `script` on the page's core, and gives what it printed. A traceback starts at the script. */
const RUNNER = `
import contextlib, io, traceback
import shardwise, shardwise._embedded

def run(script, exchange, parallelism):
    shardwise._embedded.use(exchange, host={"kind": "python", "parallelism": parallelism})
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        try:
            exec(compile(script, "script", "exec"), {"__name__": "__main__"})
        except shardwise.ShardwiseError as error:
            print(f"{type(error).__name__}: {error}")
        except BaseException as error:
            traceback.print_exception(type(error), error, error.__traceback__.tb_next)
    return output.getvalue()

run
`;

type Runner = (script: string, exchange: (call: string) => string, parallelism: number) => string;

/** Nothing of Python is fetched until the tab is opened. */
export class PythonView {
  private readonly editor = new Editor("python-code", "script");
  private readonly output = byId("python-output");
  private runner: Promise<Runner> | undefined;
  private outcome: Outcome | undefined;
  private isOpen = false;
  private isBehind = true;

  constructor(private readonly core: Caller) {
    byId("python-run").addEventListener("click", () => void this.run());
    this.editor.area.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) void this.run();
    });
  }

  follow(outcome: Outcome): void {
    this.outcome = outcome;
    this.isBehind = true;
    this.setOpen(this.isOpen);
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    if (!isOpen || !this.isBehind || !this.outcome) return;
    this.isBehind = false;
    this.editor.text = pythonPlanCall(jobOf(this.outcome));
    void this.run();
  }

  private async run(): Promise<void> {
    try {
      if (!this.runner) this.output.textContent = "Loading Python…";
      this.runner ??= startPython().then((python: PyodideInterface) => python.runPython(RUNNER) as Runner);
      const runner = await this.runner;
      const { source, edit } = this.outcome as Outcome;
      const caveats = new Set<string>();
      this.output.textContent = runner(this.editor.text, exchangeWith(this.core, source, caveats), edit.parallelism);
      byId("python-caveats").textContent = [...caveats].join(" ");
    } catch (error) {
      this.runner = undefined;
      this.output.textContent = error instanceof Error ? error.message : String(error);
    }
  }
}
