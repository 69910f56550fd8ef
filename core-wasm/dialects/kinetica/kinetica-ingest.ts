import { counted, listed } from "../../errors/wording";
import { Json } from "../../json/json";
import { SNAPPY_CONTENT, AVRO_CONTENT } from "../../kinetica-api/requests";
import { canBeKey } from "../../routing/kinetica-key";
import { Rule, SPREAD } from "../../routing/rule";
import { SHARD_MAP } from "../../routing/shard-map";
import { slotNames } from "../../writing/matching";
import { finalSlots, Pair } from "../../writing/pair";
import { loadScript } from "../../writing/task-script";
import { Route, UPSERTED, WritePlan } from "../../writing/write-plan";
import { headUrl } from "./kinetica-connection";
import { TableLayout } from "./kinetica-layout";
import { typeOfSlot } from "./kinetica-slots";
import { Workers } from "./kinetica-workers";

const INSERT_PATH = "/insert/records";

/** Where the tasks send their records, and in what form. */
export class Ingest {
  /** The columns that place a row in the table that is loaded. None if any worker will do. */
  readonly keys: Pair[];
  /** Null if all goes through the head node. */
  private workers: Workers | null = null;
  private whyHead: string = "ingester.multi_head is off";

  private constructor(
    private readonly plan: WritePlan,
    private readonly layout: TableLayout,
  ) {
    const key = layout.placingKey;
    const pairs = layout.pairsOf(key);
    const isUsable = pairs.length == key.length && pairs.every((pair) => canBeKey(typeOfSlot(pair.loaded)));
    this.keys = isUsable ? pairs : new Array<Pair>();
  }

  /** Null while it waits for answers, or after a failure. */
  static of(plan: WritePlan, layout: TableLayout): Ingest | null {
    const ingest = new Ingest(plan, layout);
    if (plan.order.options.flag("ingester.multi_head")) ingest.findWorkers();
    if (plan.writer.inquiry.halted) return null;
    return ingest;
  }

  /** For the plan. */
  get route(): string {
    const workers = this.workers;
    if (!workers) return `Through the head node: ${this.whyHead}.`;
    const rule = this.keys.length > 0 ? `by ${listed(slotNames(finalSlots(this.keys)))}` : "in turn";
    return `To ${counted(workers.urls.length, "worker")}, ${rule}: ${listed(workers.urls)}.`;
  }

  get step(): string {
    return `POST ${INSERT_PATH} into ${this.tableName}`;
  }

  /** What every task does. In a working table, each attempt marks its rows, so a task may be run again. */
  taskScript(): Json {
    const site = Json.object().setText("endpoint", this.plan.writer.endpoint.name);
    site.setFlag("isRepeatable", !this.isDirect || this.replacesRows);
    return Json.object().set("sites", Json.list().push(site)).set("load", this.load());
  }

  private get isDirect(): bool {
    return this.plan.route == Route.Direct;
  }

  private get replacesRows(): bool {
    return this.isDirect && this.plan.action == UPSERTED;
  }

  private get tableName(): string {
    return this.layout.nameBeside(this.isDirect ? this.plan.target.name : this.plan.tables.named("rows"));
  }

  private findWorkers(): void {
    const plan = this.plan;
    if (this.layout.isReplicated) {
      this.whyHead = "the table is replicated";
      return;
    }
    // The server places the rows of a track by a column that it does not mark as a key.
    const isTrack = slotNames(this.layout.slots).includes("TRACKID") && this.layout.placingKey.length == 0;
    if (this.isDirect && (isTrack || this.keys.length != this.layout.placingKey.length)) {
      this.whyHead = "only the server can tell where the table's rows belong";
    } else {
      const workers = Workers.find(plan.writer.inquiry, this.keys.length > 0);
      if (!workers) return;
      this.whyHead = workers.whyUnused;
      if (workers.whyUnused == "") this.workers = workers;
    }
    if (!this.workers) plan.writer.settings.warn(`ingester.multi_head is not used: ${this.whyHead}.`);
  }

  private load(): Json {
    const options = this.plan.order.options;
    const insert = Json.object()
      .setText("table", this.tableName)
      .setInteger("batchRows", options.count("ingester.batch_size"))
      .setFlag("replacesRows", this.replacesRows)
      .setFlag("snappy", options.flag("ingester.use_snappy"));
    const load = loadScript(this.plan)
      .set("targets", this.targets())
      .set("record", this.record())
      .set("insert", insert)
      .setFlag("isTagged", !this.isDirect)
      .setFlag("autobalance", true)
      .setInteger("lanes", options.count("ingester.num_threads"));
    const workers = this.workers;
    return workers ? load.set("rule", this.rule(workers)) : load;
  }

  private targets(): Json {
    const writer = this.plan.writer;
    const options = this.plan.order.options;
    const workers = this.workers;
    const urls = workers ? workers.urls : [headUrl(writer.endpoint, options)];
    const targets = Json.list();
    for (let i = 0; i < urls.length; i++) {
      const target = Json.object()
        .setText("endpoint", writer.endpoint.name)
        .setText("format", "kinetica-insert")
        .setText("sql", `${this.step} at ${urls[i]}`)
        .setText("url", urls[i])
        .setText("path", INSERT_PATH)
        .setText("contentType", options.flag("ingester.use_snappy") ? SNAPPY_CONTENT : AVRO_CONTENT);
      targets.push(target.setFlag("repeatable", this.replacesRows));
    }
    return targets;
  }

  /** A record has every column of its table. A working table has only the data's, and all take NULL. */
  private record(): Json {
    const slots = this.layout.slots;
    const record = Json.list();
    for (let i = 0; i < slots.length; i++) {
      const pair = this.layout.pairOf(slots[i]);
      if (!pair && !this.isDirect) continue;
      const cell = pair ? this.cellOf(pair) : Json.object().setInteger("field", -1);
      record.push(cell.setFlag("nullable", slots[i].nullable || !this.isDirect));
    }
    return record;
  }

  private cellOf(pair: Pair): Json {
    return Json.object()
      .setInteger("field", this.plan.pairs.indexOf(pair))
      .setText("type", typeOfSlot(pair.loaded).name);
  }

  private rule(workers: Workers): Json {
    if (this.keys.length == 0) return Rule.evenly(SPREAD, workers.urls.length).toJson([]);
    const keys = Json.list();
    for (let i = 0; i < this.keys.length; i++) keys.push(this.cellOf(this.keys[i]));
    return Json.object().setText("method", SHARD_MAP).set("keys", keys).setText("owners", workers.owners.join(","));
  }
}
