import { once } from "node:events";

import { newCore } from "../core/load.js";
import { ShardwiseError } from "../errors.js";
import { LiveTable } from "../preview/live-table.js";
import { PreviewServer } from "../preview/server.js";
import { toRequest } from "../read/options.js";
import { readOptions, type SourceFlags } from "./arguments.js";
import { interruption } from "./interruption.js";

interface PreviewFlags extends SourceFlags {
  port?: string;
  to?: string;
}

const HIGHEST_PORT = 65535;

function portNumber(given = "0"): number {
  if (/^\d+$/.test(given) && Number(given) <= HIGHEST_PORT) return Number(given);
  throw new ShardwiseError("USAGE", `--port takes a number from 0 to ${HIGHEST_PORT}.`);
}

async function liveTable(url: string, source: string, flags: PreviewFlags): Promise<LiveTable> {
  const target = flags.to ?? `${/^[\w.]+$/.test(source) ? source : "source"}_copy`;
  const table = new LiveTable(await newCore(), toRequest(readOptions(url, source, flags)), target);
  // A wrong login or name is better told here than in a page.
  await table.check(interruption);
  return table;
}

export async function runPreview(
  url: string | undefined,
  source: string | undefined,
  flags: PreviewFlags,
): Promise<void> {
  const port = portNumber(flags.port);
  const needsSource = url !== undefined || Object.keys(flags).some((flag) => flag !== "port");
  if (needsSource && source === undefined) {
    throw new ShardwiseError(
      "USAGE",
      "give both URL and SOURCE. For the samples, give neither, and no flag but --port.",
    );
  }
  const table = url !== undefined && source !== undefined ? await liveTable(url, source, flags) : undefined;
  const server = new PreviewServer(table);
  console.log(await server.listen(port));
  console.error("Open that address in a browser on this machine. Ctrl-C ends the preview.");
  if (!interruption.aborted) await once(interruption, "abort");
  await server.close();
}
