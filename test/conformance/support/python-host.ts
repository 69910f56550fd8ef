import { tableFromIPC, tableToIPC } from "apache-arrow";

import { parseWhere } from "../../../dist/filters/where.js";
import { arrowTable } from "../../node/support/arrow.js";
import { textRows } from "../../node/support/rows.js";
import { startBridge } from "./bridge.js";
import { planOutline } from "./node-host.js";

/** Makes hosts that share one CPython, which runs `python_bridge.py`. Rows cross as Arrow streams. */
export function startPython() {
  const call = startBridge("python_bridge.py");

  return function pythonHost(url) {
    // Python has no text for filters, so the bridge builds each from its tree.
    const reading = ({ where, ...options }) => ({ url, ...options, ...(where && { tree: parseWhere(where) }) });
    return {
      async rows(options) {
        const stream = await call("rows", { options: reading(options) });
        return tableFromIPC(Buffer.from(stream, "base64")).batches.flatMap(textRows);
      },

      write(columns, rows, options) {
        const stream = Buffer.from(tableToIPC(arrowTable(columns, rows))).toString("base64");
        return call("write", { stream, options: { url, ...options } });
      },

      copy: (from, to) => call("copy", { source: reading(from), options: { url, ...to } }),

      addOneToIds: (table, from, to) =>
        call("add_one_to_ids", { source: reading({ table, ...from }), options: { url, table, ...to } }),

      plan: async (options) => planOutline(await call("plan", { options: reading(options) })),

      partitionSizes: async (options) => call("partition_sizes", { options: reading(options) }),
    };
  };
}
