import { Dialect } from "../dialects/dialect";
import { OPTION_MISSING, REQUEST_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { HIDDEN, isSecretName } from "../errors/secrets";
import { Json } from "../json/json";
import { HostRewrite } from "../locality/host-rewrite";
import { checkCombinations } from "./combinations";
import { Endpoint } from "./endpoint";
import { endpointLike, parseListed, parseMain } from "./endpoints";
import { Host } from "./host";
import { takeOutLeftovers } from "./kinetica-leftovers";
import { optionKey } from "./option-table";
import { Options } from "./options";
import { applyVocabulary } from "./vocabulary";

/** By their keys. A URL may hold a password. */
const URL_OPTIONS = ["url", "shards", "nodes", "database.url", "database.jdbcurl"];

/** The part of a request that every call shares: who asks, with which options, of which databases. */
export class Settings {
  readonly warnings: string[] = [];
  /** The database at `url`, if that is given. */
  main: Endpoint | null = null;
  /** The `shards`, or the `nodes` of a read, if they are listed. Else the one at `url`. */
  endpoints: Endpoint[] = [];
  /** In a write, the `nodes` that its tasks may connect to in place of `url`. */
  nodes: Endpoint[] = [];
  /** What stands before each statement of a read. Usually "". */
  statementPrefix: string = "";
  private rewrite: HostRewrite | null = null;
  /** Whether it is a task of a write, and not the job itself. */
  isTask: bool = false;
  /** Whether it must be known which shard a row would belong to. */
  routesRows: bool = false;
  /** What to do about a database that is a file, and does not exist. */
  missingFile: string = "refuse";

  constructor(
    readonly host: Host,
    readonly options: Options,
    /** Whether it is a write or a recovery, and not a read. */
    readonly writes: bool,
  ) {}

  static parse(request: Json): Settings | null {
    const writes = request.has("write") || request.has("recover") || request.has("model");
    const options = Options.parse(request.get("options"), writes);
    const host = Host.parse(request.get("host"));
    applyVocabulary(options, host, writes);
    checkCombinations(options, host);
    const settings = new Settings(host, options, writes);
    if (request.has("write")) settings.missingFile = request.get("write").getFlag("planOnly") ? "imagine" : "create";
    settings.routesRows = writes || request.has("doctor");
    settings.isTask = request.get("write").getFlag("isTask");
    takeOutLeftovers(settings);
    if (!failed()) settings.readEndpoints();
    const rule = options.text("workerHost");
    if (rule.trim() != "") settings.rewrite = HostRewrite.parse(rule);
    if (!failed()) settings.dialect.checkOptions(options);
    if (failed()) return null;
    if (settings.options.count("queryTimeout") > 0 && !settings.dialect.hasTimeout) {
      settings.warn(`queryTimeout is not used: ${settings.dialect.name} has no timeout for a statement.`);
    }
    return settings;
  }

  /** No output of the job may replace one of them. */
  get databaseFiles(): Json {
    const main = this.main;
    const all = main ? this.endpoints.concat([main]) : this.endpoints;
    const files = Json.list();
    for (let i = 0; i < all.length; i++) {
      const suffixes = all[i].dialect.fileSuffixes;
      if (suffixes.length > 0)
        files.push(Json.object().setText("path", all[i].database).setTexts("suffixes", suffixes));
    }
    return files;
  }

  get dialect(): Dialect {
    return this.endpoints[0].dialect;
  }

  endpointNamed(name: string): Endpoint | null {
    for (let i = 0; i < this.endpoints.length; i++) {
      if (this.endpoints[i].name == name) return this.endpoints[i];
    }
    for (let i = 0; i < this.nodes.length; i++) {
      if (this.nodes[i].name == name) return this.nodes[i];
    }
    const main = this.main;
    if (main && main.name == name) return main;
    const named = name != "" ? endpointLike(main ? main : this.endpoints[0], name, this.host) : null;
    if (!named) fail(REQUEST_INVALID, "the endpoint is not one of the request's. Use a name that the core gave.");
    return named;
  }

  get rewritesHosts(): bool {
    return this.rewrite !== null;
  }

  /** The name that Spark has for the machine of a database. "" for a file. */
  workerBeside(endpoint: Endpoint): string {
    const rewrite = this.rewrite;
    return rewrite && endpoint.host != "" ? rewrite.apply(endpoint.host) : endpoint.host;
  }

  warn(warning: string): void {
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  /** The options as they may be stored: the same plan follows from them, and they hold no secret. */
  withoutSecrets(given: Json): Json {
    const names = this.endpoints.map<string>((endpoint) => endpoint.name);
    const isForNodes = this.main !== null && this.listOption == "nodes";
    const safe = Json.object().setText("url", isForNodes ? this.main!.name : names[0]);
    if (this.listOption != "") safe.setText(this.listOption, names.join(" "));
    const keys = given.keys();
    for (let i = 0; i < keys.length; i++) {
      if (URL_OPTIONS.includes(optionKey(keys[i]))) continue;
      safe.set(keys[i], isSecretName(keys[i]) ? Json.text(HIDDEN) : given.get(keys[i]));
    }
    return safe;
  }

  /** The option that lists the endpoints, or "". */
  get listOption(): string {
    return this.options.has("shards") ? "shards" : this.options.has("nodes") && !this.writes ? "nodes" : "";
  }

  private readEndpoints(): void {
    if (this.writes && this.options.has("shards")) this.options.replace("nodes", "");
    const main = parseMain(this.options, this.host);
    this.main = main;
    if (this.writes && this.options.has("nodes") && !failed()) this.readNodesOfWrite();
    if (failed() || this.endpoints.length > 0) return;
    this.endpoints = this.listOption == "" ? [main!] : parseListed(this.listOption, this.options, this.host, main);
    if (!main || this.listOption != "shards") return;
    for (let i = 0; i < this.endpoints.length; i++) {
      if (this.endpoints[i].name == main.name) return;
    }
    this.warn(`${main.name} is not listed in shards, so its own rows are not ${this.writes ? "changed" : "read"}.`);
  }

  private readNodesOfWrite(): void {
    const main = this.main;
    if (main && !main.dialect.nodesShareStorage) return;
    this.nodes = parseListed("nodes", this.options, this.host, main);
    if (main || failed()) return;
    if (this.nodes[0].dialect.nodesShareStorage) this.endpoints = [this.nodes[0]];
    else fail(OPTION_MISSING, "nodes may be copies that take no rows. Give the database to write to in url.");
  }
}
