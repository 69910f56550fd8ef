import { Blueprint } from "../dialects/coordinator";
import { Writer } from "../dialects/writer";
import { LIMIT_EXCEEDED } from "../errors/codes";
import { fail } from "../errors/failure";
import { Inquiry } from "../planning/inquiry";
import { Rule } from "../routing/rule";
import { Topology } from "../topology/topology";
import { Steps } from "../writing/steps";
import { WorkingTables } from "../writing/working-tables";
import { REPLACED, Route, WritePlan } from "../writing/write-plan";

/** Each task has a connection to each. */
const MOST_SITES = 256;

/** What is written to the table of one shard. */
export class Part {
  /** Whether it is a partition on the coordinator, and so changes its columns with the whole table. */
  isLocal: bool = false;

  constructor(
    readonly plan: WritePlan,
    /** For the questions about this table alone. */
    readonly steps: Steps,
  ) {}
}

/** One database of a spread write. It has one connection, one ledger and one transaction that publishes. */
export class Site {
  readonly parts: Part[] = [];

  constructor(
    readonly steps: Steps,
    readonly writer: Writer,
    readonly tables: WorkingTables,
  ) {}

  get name(): string {
    return this.steps.endpoint.name;
  }

  /** Whether it gets a new table by a rename that commits at once, and so must wait for the decision. */
  get isPostponed(): bool {
    return this.writer.commitsAtAlter && this.parts.some((part) => part.plan.makesTable);
  }

  /** The quoted name of its first table, without the schema. */
  get bareName(): string {
    return this.parts[0].plan.target.bareName;
  }

  /** Null while it waits. A recovery must plan them again. */
  partsToPublish(): Part[] | null {
    return this.parts;
  }

  /** What a transaction that publishes runs first. */
  get role(): string[] {
    return [];
  }

  /** The working tables besides the ledger that may be there. */
  leftovers(isPublished: bool): string[] {
    const tables: string[] = [];
    for (let i = 0; i < this.parts.length; i++) {
      const plan = this.parts[i].plan;
      if (plan.route == Route.Staged) tables.push(plan.tables.rows);
      if (plan.makesTable && !isPublished) tables.push(plan.tables.fresh);
      if (plan.action == REPLACED && isPublished && this.isPostponed) tables.push(plan.tables.old);
    }
    return tables;
  }
}

/** A write to the tables of several shards. */
export class Spread {
  /** The first is the lead, which keeps the decision: the coordinator if there is one. */
  readonly sites: Site[] = [];
  /** In the order of the rule's shards. */
  readonly parts: Part[] = [];
  /** The map that the rule is from, if the table is a coordinator's and stays. */
  topology: Topology | null = null;
  /** Set if the coordinator gets a new table. */
  blueprint: Blueprint | null = null;
  hasLedgers: bool = true;
  private readonly sitesByName: Map<string, Site> = new Map();

  /** `head` is the plan for the coordinator's table, or for the first shard's. */
  constructor(
    private readonly inquiry: Inquiry,
    readonly head: WritePlan,
    readonly rule: Rule,
  ) {
    head.writer.isSpread = true;
    head.hasLedger = false;
    head.tables = this.siteOf(head).tables;
  }

  get lead(): Site {
    return this.sites[0];
  }

  get hasCoordinator(): bool {
    return this.topology !== null || this.blueprint !== null;
  }

  /** Whether tasks commit straight into the shards' tables. */
  get isDirect(): bool {
    return this.parts[0].plan.route == Route.Direct;
  }

  add(plan: WritePlan): Part {
    const site = this.siteOf(plan);
    const part = new Part(plan, site.steps.beside(`part ${site.parts.length}`));
    plan.hasLedger = false;
    plan.tables = new WorkingTables(plan.target.prefix, plan.order.jobId, site.tables.site, site.parts.length);
    site.parts.push(part);
    this.parts.push(part);
    return part;
  }

  /** To be called when all parts are there. */
  chooseRoute(): void {
    if (!this.parts.every((part) => part.plan.mayGoDirect)) return;
    for (let i = 0; i < this.parts.length; i++) this.parts[i].plan.goDirect(false);
    // Only Spark runs a task twice.
    this.hasLedgers = this.head.writer.isSpark && this.parts.every((part) => part.plan.target.isTransactional);
  }

  private siteOf(plan: WritePlan): Site {
    const endpoint = plan.writer.endpoint;
    if (this.sitesByName.has(endpoint.name)) return this.sitesByName.get(endpoint.name);
    const tables = new WorkingTables(plan.target.prefix, plan.order.jobId, this.sites.length);
    const site = new Site(new Steps(this.inquiry.at(endpoint, "site")), plan.writer, tables);
    this.sites.push(site);
    this.sitesByName.set(endpoint.name, site);
    return site;
  }
}

export function limitDatabases(count: i32, table: string): void {
  if (count <= MOST_SITES) return;
  fail(
    LIMIT_EXCEEDED,
    `${table} has shards in ${count} databases, and a write reaches ${MOST_SITES}. Write to each url.`,
  );
}
