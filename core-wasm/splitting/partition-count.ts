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

function worthwhilePieces(size: Size): f64 {
  if (size.usesIndex || size.storedRows < 0) return Math.floor(size.rows / FEWEST_ROWS);
  return Math.floor(Math.max(size.storedBytes / FEWEST_BYTES, size.storedRows / FEWEST_ROWS));
}

function automaticCount(size: Size, settings: Settings): i32 {
  const workers = Math.ceil(<f64>max(settings.host.parallelism, 2) / settings.endpoints.length);
  const rounds = Math.max(Math.ceil(size.storedBytes / MOST_BYTES / workers), 1);
  // Half of the free connections stay free for the server's other clients.
  const allowed = min(MOST_AUTOMATIC, size.freeConnections / 2);
  return max(<i32>Math.min(Math.min(workers * rounds, worthwhilePieces(size)), allowed), 1);
}

/** How many partitions to aim for on the endpoint at `index`. */
export function partitionCount(size: Size, index: i32, settings: Settings): i32 {
  if (!settings.options.has("numPartitions")) return automaticCount(size, settings);
  const total = settings.options.count("numPartitions");
  const endpoints = settings.endpoints.length;
  return max(total / endpoints + (index < total % endpoints ? 1 : 0), 1);
}

/** How many partitions a host with no scheduler of its own should read at once. */
export function connectionCount(partitions: i32, sizes: Size[], settings: Settings): i32 {
  let count = min(min(max(settings.host.parallelism, FEWEST_CONNECTIONS), MOST_CONNECTIONS), partitions);
  if (settings.options.has("numPartitions")) count = min(count, settings.options.count("numPartitions"));
  // One connection holds the snapshot.
  for (let i = 0; i < sizes.length; i++) count = min(count, sizes[i].freeConnections - 1);
  return max(count, 1);
}
