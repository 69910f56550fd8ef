import "./styles/base.css";
import "./styles/form.css";
import "./styles/results.css";
import "./styles/picture.css";

import { ShardwiseError } from "../src/errors.js";
import { loadCore } from "./core.js";
import { exchangeWith } from "./python/exchange.js";
import { Session } from "./session.js";
import { liveSource } from "./sources/live.js";
import { savedSource } from "./sources/saved.js";
import { byId } from "./views/dom.js";
import { watchForFiles } from "./views/file-drop.js";
import { makeOptionMenu } from "./views/option-menu.js";
import { SourcePicker } from "./views/source-picker.js";

/** The core takes no larger call. */
const LARGEST_FILE = 128 * 2 ** 20;

function report(error: unknown, subject: string): void {
  const message = error instanceof ShardwiseError ? error.message : `${subject} cannot be read: ${String(error)}`;
  byId("source-problem").textContent = message;
  byId("source-problem").scrollIntoView({ block: "nearest" });
}

async function start(): Promise<void> {
  const core = await loadCore();
  const session = new Session(core);
  const picker = new SourcePicker((source, keepsEdits) => session.use(source, keepsEdits));
  makeOptionMenu(core, session.form.editors.options);
  // For the console, and for scripts in the Python tab.
  Object.assign(window, { shardwiseCall: exchangeWith(core) });

  async function open(file: File): Promise<void> {
    const text = file.size <= LARGEST_FILE ? await file.text() : "";
    picker.add("file", savedSource(core, file.name, text));
  }
  watchForFiles((file) => void open(file).catch((error: unknown) => report(error, file.name)));

  try {
    byId("status").textContent = "Loading…";
    const live = await liveSource(core);
    if (live) picker.add("live", live);
    else picker.chooseSample();
  } catch (error) {
    picker.chooseSample();
    report(error, "The live table");
  }
}

start().catch((error: unknown) => report(error, "The planner"));
