import { Json } from "../json/json";

/** Takes the place of `Job` in a database that has no transactions to build one from. */
export abstract class Conductor {
  rows: i64 = 0;

  /** The plan as data and as `text`. */
  abstract describe(): Json;

  /** Gives the failure, if there was one. It means nothing while it waits for answers. */
  abstract conduct(): Json | null;
}
