import { REQUEST_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json, JSON_NULL } from "../json/json";

const LOADER_FORMAT = "shardwise-load";

/** What the core needs to know about the program that runs the plan. */
export class Host {
  /** Spark's settings, by name. They may hold a password. */
  settings: Json = JSON_NULL;
  /** The name that the user gave to Spark's `format`. */
  private format: string = "";

  constructor(
    readonly kind: string,
    /** How many partitions it can work on at once. */
    readonly parallelism: i32,
    /** Whether Spark's JVM keeps UTC, so that a zoneless timestamp read as an instant stays put. */
    readonly keepsUtc: bool,
  ) {}

  static parse(json: Json): Host {
    const kind = json.getText("kind");
    if (!["node", "python", "spark"].includes(kind)) {
      fail(REQUEST_INVALID, 'host.kind must be "node", "python" or "spark".');
    }
    const parallelism = max(json.getInteger("parallelism", 1), 1);
    const host = new Host(kind, parallelism, json.getFlag("keepsUtc"));
    host.settings = json.get("settings");
    host.format = json.getText("format");
    return host;
  }

  get isSpark(): bool {
    return this.kind == "spark";
  }

  get isPython(): bool {
    return this.kind == "python";
  }

  get isLoader(): bool {
    return this.format == LOADER_FORMAT;
  }

  /** Whether options have the defaults of the Kinetica connector. */
  get speaksKinetica(): bool {
    return this.isLoader || this.format == "kinetica" || this.format.startsWith("com.kinetica.spark");
  }

  /** Whether options have the defaults and the meanings of the IRIS connector. */
  get speaksIris(): bool {
    return this.format == "iris" || this.format == "com.intersystems.spark";
  }
}
