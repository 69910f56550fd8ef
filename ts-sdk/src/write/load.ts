import { type Core, ScanStatus } from "../core/core.js";
import type { LoadScript, LoadTarget, Row } from "../core/messages.js";
import type { Loader } from "../dialogue/conversation.js";
import type { Connection } from "../drivers/driver.js";
import type { PackedBatch } from "./packed-batch.js";
import { Sender } from "./sender.js";

export interface Feed {
  /** Gives `undefined` at the end. */
  next(script: LoadScript, core: Core): Promise<PackedBatch | undefined>;
  /** The database has taken so many more rows. */
  sent: (rows: number) => void;
  /** A chunk is ready, and the database is still busy with the one before. */
  lags(): void;
}

/** Encodes the feed's rows, and sends each chunk to its table's database. Gives the encoder's result. */
async function loadRows(
  core: Core,
  connectionTo: (endpoint: string) => Connection,
  script: LoadScript,
  feed: Feed,
): Promise<Row> {
  const senders = new Map<string, Sender>();
  let turn = 0;
  const senderFor = ({ endpoint }: LoadTarget): Sender => {
    const lane = `${turn++ % (script.lanes ?? 1)} ${endpoint}`;
    if (!senders.has(lane)) senders.set(lane, new Sender(connectionTo(endpoint), feed.sent));
    return senders.get(lane) as Sender;
  };
  const sendChunk = async (): Promise<void> => {
    const chunk = core.chunk();
    const target = script.targets[chunk.target] as LoadTarget;
    const sender = senderFor(target);
    if (sender.isBusy) feed.lags();
    await sender.done;
    sender.send(target, chunk);
  };
  core.call("openLoad", { script });
  try {
    for (let hasMore = true; hasMore;) {
      const batch = await feed.next(script, core);
      let status = core.encode(batch);
      for (; status === ScanStatus.BatchReady; status = core.nextChunk()) await sendChunk();
      hasMore = batch !== undefined && status !== ScanStatus.Failed;
    }
    await Promise.all([...senders.values()].map((sender) => sender.done));
  } catch (error) {
    await Promise.all(script.targets.map(({ endpoint }) => connectionTo(endpoint).close()));
    throw error;
  }
  return core.call<Row>("closeLoad");
}

export function loaderOf(feed: Feed): Loader {
  return (core, connectionTo, script) => loadRows(core, connectionTo, script, feed);
}
