import { Json } from "../json/json";
import { Host } from "./host";
import { applyKineticaMeanings } from "./kinetica-vocabulary";
import { Options } from "./options";

// Fills in what the user has left out: from Spark's settings, and then from the format's own defaults.

const IRIS_EXPIRES = "60";
const IRIS_FETCH_ROWS = "1000";

/** The settings of one connector. */
class Family {
  constructor(
    private readonly settings: Json,
    private readonly prefix: string,
    private readonly workerHostName: string,
  ) {}

  value(name: string): string {
    return this.settings.getText(this.nameOf(name));
  }

  offer(name: string, options: Options): void {
    options.offer(name, this.value(name).trim(), this.nameOf(name));
  }

  get hasLogin(): bool {
    return this.value("user") != "" || this.value("password") != "";
  }

  private nameOf(name: string): string {
    return name == "workerHost" ? this.workerHostName : this.prefix + name;
  }
}

/** The other format's login is not shown to a database that it was not meant for. */
function chooseLogin(own: Family, other: Family, url: string): Family {
  const otherUrl = other.value("url").trim();
  const isOthers = otherUrl == url && own.value("url").trim() != url;
  return other.hasLogin && (isOthers || (!own.hasLogin && (otherUrl == "" || otherUrl == url))) ? other : own;
}

function applySettings(options: Options, host: Host): void {
  const families = [
    new Family(host.settings, "spark.shardwise.", "spark.shardwise.workerHost"),
    new Family(host.settings, "spark.iris.master.", "spark.iris.worker.host"),
  ];
  if (host.speaksIris) families.reverse();
  for (let i = 0; i < families.length; i++) {
    if (!options.has("shards")) families[i].offer("url", options);
    families[i].offer("expires", options);
    families[i].offer("workerHost", options);
  }
  if (host.settings.getText("spark.sql.timestampType").toUpperCase() == "TIMESTAMP_NTZ") {
    options.offer("preferTimestampNTZ", "true");
  }
  if (options.has("keytab")) return;
  const login = chooseLogin(families[0], families[1], options.text("url").trim());
  options.defaultUser = login.value("user");
  options.defaultPassword = login.value("password");
}

function applyIrisMeanings(options: Options, writes: bool): void {
  options.offer("expires", IRIS_EXPIRES);
  options.offer("fetchsize", IRIS_FETCH_ROWS);
  // There, numPartitions counts for each instance, and not for a write.
  if (options.has("numPartitions") && !writes) options.replace("mfpi", options.text("numPartitions"));
  options.replace("numPartitions", "");
  if (!options.has("partitionColumn")) options.offer("mfpi", "1");
  if (options.has("query") && (!options.has("dbtable") || options.text("dbtable") == options.text("query"))) {
    options.replace("dbtable", options.text("query"));
    options.replace("query", "");
  }
}

export function applyVocabulary(options: Options, host: Host, writes: bool): void {
  applyKineticaMeanings(options, host, writes);
  applySettings(options, host);
  if (host.speaksIris) applyIrisMeanings(options, writes);
  if (options.count("mfpi") == 0) options.replace("mfpi", "");
}
