import { OPTION_UNSUPPORTED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { Host } from "./host";
import { Options } from "./options";

const READ_PARTITIONS = "4";
const FIRST_PAUSE_MILLISECONDS = 100;
const LONGEST_PAUSE_MILLISECONDS = 5000;

function applyDefaults(options: Options, host: Host, writes: bool): void {
  options.speaksKinetica = true;
  options.mergesSchemas = host.isLoader;
  if (!writes && !options.has("mfpi")) options.offer("numPartitions", READ_PARTITIONS);
  if (!writes) return;
  if (!options.flag("table.use_templates")) options.offer("table.create", "false");
  // The loader refuses a column that is narrower than the data's type, and so could not run the same job again.
  options.sizesNumbers = !host.isLoader || options.has("rightSize");
  options.offer("rightSize", "true");
}

/** Turns the properties of Kinetica's connector into our own options, where they mean the same. */
export function applyKineticaMeanings(options: Options, host: Host, writes: bool): void {
  options.offer("url", options.text("database.jdbc_url"));
  if (options.has("spark.num_partitions")) options.offer("numPartitions", options.text("spark.num_partitions"));
  if (host.speaksKinetica) applyDefaults(options, host, writes);
  if (writes && (host.speaksKinetica || options.flag("table.truncate"))) options.offer("truncate", "true");
}

/** The milliseconds to wait before each further attempt. */
export function retryPauses(options: Options): Json {
  const pauses = Json.list();
  for (let pause = FIRST_PAUSE_MILLISECONDS; pauses.length < options.count("database.retry_count");) {
    pauses.push(Json.integer(pause));
    pause = min(2 * pause, LONGEST_PAUSE_MILLISECONDS);
  }
  return pauses;
}

/** For a database whose driver has words of its own for TLS, which `advice` names. */
export function refuseStores(options: Options, database: string, advice: string): void {
  const name = options.has("ssl.truststore_jks") ? "ssl.truststore_jks" : "ssl.keystore_p12";
  if (options.has(name)) fail(OPTION_UNSUPPORTED, `${name} cannot be honoured on ${database}. ${advice}`);
}
