import { MAX_PARTITIONS } from "../options/option-spec";
import { Settings } from "../options/settings";
import { Size } from "./size";

/** Below these, opening one more connection costs about as much as it saves. */
const FEWEST_BYTES: f64 = 4 * 1024 * 1024;
const FEWEST_ROWS: f64 = 50000;
/** Above this, a failed task repeats too much and a slow one holds up the rest. */
const MOST_BYTES: f64 = 512 * 1024 * 1024;
/** Spark may run every partition at once, and a database serves only so many scans well. */
const MOST_AUTOMATIC = 32;
const FEWEST_CONNECTIONS = 4;
const MOST_CONNECTIONS = 8;

/** The place of one table among all that a read takes, and among those of its own database. */
export class Share {
  /** How many nodes show the table. */
  copies: i32 = 1;

  constructor(
    readonly index: i32,
    readonly count: i32,
    readonly indexHere: i32,
    readonly countHere: i32,
  ) {}
}

function worthwhilePieces(size: Size): f64 {
  if (size.usesIndex || size.storedRows < 0) return Math.floor(size.rows / FEWEST_ROWS);
  return Math.floor(Math.max(size.storedBytes / FEWEST_BYTES, size.storedRows / FEWEST_ROWS));
}

function automaticCount(size: Size, share: Share, settings: Settings): i32 {
  const workers = Math.ceil(<f64>max(max(settings.host.parallelism, 2), share.copies) / share.count);
  const rounds = Math.max(Math.ceil(size.storedBytes / MOST_BYTES / workers), 1);
  // Half of the free connections stay free for the server's other clients.
  const allowed = (min(MOST_AUTOMATIC, size.freeConnections / 2) * share.copies) / share.countHere;
  return max(<i32>Math.min(Math.min(workers * rounds, worthwhilePieces(size)), allowed), 1);
}

function evenPart(total: i32, index: i32, count: i32): i32 {
  return max(total / count + (index < total % count ? 1 : 0), 1);
}

/** How many partitions to aim for in one table. */
export function partitionCount(size: Size, share: Share, settings: Settings): i32 {
  const options = settings.options;
  if (options.has("numPartitions")) return evenPart(options.count("numPartitions"), share.index, share.count);
  if (!options.has("mfpi")) return automaticCount(size, share, settings);
  const here = evenPart(options.count("mfpi"), share.indexHere, share.countHere);
  return max(min(here * share.copies, MAX_PARTITIONS / share.count), 1);
}

/** How many partitions a host with no scheduler of its own should read at once. */
export function connectionCount(partitions: i32, sizes: Size[], settings: Settings): i32 {
  let count = min(min(max(settings.host.parallelism, FEWEST_CONNECTIONS), MOST_CONNECTIONS), partitions);
  if (settings.options.has("numPartitions")) count = min(count, settings.options.count("numPartitions"));
  // One connection holds the snapshot.
  for (let i = 0; i < sizes.length; i++) count = min(count, sizes[i].freeConnections - 1);
  return max(count, 1);
}
