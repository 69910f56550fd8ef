import { Json } from "../json/json";
import { Status } from "./stage";

/** What the exports for scans work on. Bytes go in, and batches may come out. */
export abstract class Stream {
  /** Which of its inputs the latest status is about. */
  get task(): i32 {
    return 0;
  }

  /** Where the host may put up to `length` more bytes. */
  abstract reserve(length: i32): i32;

  abstract advance(length: i32): Status;

  abstract describeBatch(): i32;

  /** Frees the buffers. The result has its error if it failed. */
  abstract close(): Json;
}
