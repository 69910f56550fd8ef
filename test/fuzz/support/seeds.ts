import { inject } from "vitest";

import { newCore } from "../../../dist/core/load.js";
import { StandIn } from "../../servers/kinetica/stand-in.js";
import { adminConnection } from "../../node/support/admin.js";
import { shardedCluster } from "../../node/support/cluster.js";
import { scratchFolder, sqliteFile } from "../../node/support/files.js";
import { postgresDatabase } from "../../node/support/postgres.js";
import { seeded } from "../../node/support/random.js";
import { convertOnPostgres, loadFiles, writeAndRead, writeLongText } from "./jobs.js";
import { recordTrials } from "./recording.js";
import { IS_LONG_RUN, SEED } from "./settings.js";
import { FILES, otherCalls, plannerCalls, savedPlanCalls, sniffingCalls } from "./written-calls.js";

async function onMariadb(url) {
  const admin = await adminConnection(url);
  await admin.execute("CREATE DATABASE fuzzing");
  try {
    await writeAndRead({ url: url.replace(/\w+$/, "fuzzing") });
  } finally {
    await admin.execute("DROP DATABASE fuzzing");
    await admin.close();
  }
}

async function onKinetica() {
  const server = await StandIn.start();
  try {
    await writeAndRead({ url: server.urlWithLogin, "egress.batch_size": 2 }, { shard: "id" });
    await writeLongText({ url: server.urlWithLogin, "ingester.use_snappy": true });
  } finally {
    await server.stop();
  }
}

function fewFiles() {
  const random = seeded(SEED);
  return [FILES[0], random.pick(FILES), random.pick(FILES), random.pick(FILES)];
}

async function runJobs() {
  const folder = scratchFolder();
  const postgres = await postgresDatabase();
  await writeAndRead({ url: postgres.url });
  await convertOnPostgres(postgres);
  await loadFiles(postgres, folder, IS_LONG_RUN ? FILES : fewFiles());
  await writeAndRead({ url: sqliteFile(folder, "whole.db", "") });
  if (IS_LONG_RUN) await writeAndRead({ url: (await shardedCluster({ fsync: "off" })).url }, { shard: "id" });
  await onKinetica();
  if (inject("mariadbUrl") !== "") await onMariadb(inject("mariadbUrl"));
}

/** Valid trials of every operation. */
export async function gatherSeeds() {
  const recorded = await recordTrials(runJobs);
  const written = [...plannerCalls(), ...sniffingCalls(), ...otherCalls()];
  const plans = [...written, ...recorded.map(({ call }) => call)].filter(({ op }) => op === "plan");
  return [...recorded, ...[...written, ...savedPlanCalls(await newCore(), plans)].map((call) => ({ call }))];
}
