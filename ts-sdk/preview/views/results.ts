import type { Caller } from "../core.js";
import type { Outcome } from "../planning.js";
import { PythonView } from "../python/python-view.js";
import { CallsView } from "./calls.js";
import { byId, fill } from "./dom.js";
import { filtersView } from "./filters.js";
import { PartitionsView } from "./partitions.js";
import { summaryView } from "./summary.js";
import { makeTabs } from "./tabs.js";
import { typesView } from "./types.js";
import { WriteView } from "./write.js";

const STATUSES = { current: "", asking: "Asking the database…", stale: "This is the last good plan" };

/** All that is to the right of the form. */
export class Results {
  private readonly partitions = new PartitionsView();
  private readonly write = new WriteView();
  private readonly calls = new CallsView();
  private readonly python: PythonView;

  constructor(core: Caller) {
    this.python = new PythonView(core);
    makeTabs(byId("views"), ["Plan", "Python"], (name) => {
      byId("plan-view").hidden = name !== "Plan";
      byId("python-view").hidden = name !== "Python";
      this.python.setOpen(name === "Python");
    });
  }

  show(outcome: Outcome): void {
    const { plan } = outcome;
    fill(byId("summary"), ...summaryView(outcome));
    this.write.show(outcome);
    fill(byId("filters"), ...filtersView(plan));
    fill(byId("types"), ...typesView(plan));
    this.partitions.show(outcome);
    this.calls.show(outcome);
    this.python.follow(outcome);
  }

  setStatus(status: keyof typeof STATUSES): void {
    byId("result").dataset.status = status;
    byId("status").textContent = STATUSES[status];
  }
}
