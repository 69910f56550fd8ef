import { counted, listed } from "../../errors/wording";
import { Json } from "../../json/json";
import { parseJson } from "../../json/parse";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { Size, UNKNOWN } from "../../splitting/size";
import { Select } from "../../sql/select";

/** For a table that was never analysed. */
const ASSUMED_ROW_OVERHEAD: f64 = 32;
/** Range scans over ctid came with PostgreSQL 14. */
export const FIRST_VERSION_WITH_PAGE_RANGES = 140000;

/** The connection that asks is not counted, as it closes before the read. */
const FREE_CONNECTIONS = `least(
  current_setting('max_connections')::int4 - current_setting('superuser_reserved_connections')::int4
    - (SELECT count(*) FROM pg_catalog.pg_stat_activity WHERE datid IS NOT NULL AND pid <> pg_backend_pid()),
  (SELECT rolconnlimit - (SELECT count(*) FROM pg_catalog.pg_stat_activity
      WHERE usename = rolname AND pid <> pg_backend_pid())
    FROM pg_catalog.pg_roles WHERE rolname = session_user AND rolconnlimit >= 0),
  (SELECT datconnlimit - (SELECT count(*) FROM pg_catalog.pg_stat_activity a
      WHERE a.datid = d.oid AND pid <> pg_backend_pid())
    FROM pg_catalog.pg_database d WHERE datname = current_database() AND datconnlimit >= 0)
)::text`;

/** Of the table `c`, for `Size.rough`. One that was never analysed is taken to have rows of 100 bytes. */
export const ROUGH_SIZE = `CASE WHEN c.relkind = 'r' AND NOT c.relhassubclass THEN (pg_catalog.pg_relation_size(c.oid)
    + coalesce(pg_catalog.pg_relation_size(nullif(c.reltoastrelid, 0)), 0))::text END AS bytes,
  round(pg_catalog.pg_relation_size(c.oid) * CASE WHEN c.relpages > 0 AND c.reltuples > 0
    THEN c.reltuples / c.relpages / current_setting('block_size')::float8 ELSE 0.01 END)::text AS row_count,
  (SELECT ${FREE_CONNECTIONS}) AS free_connections`;

const SERVER_SQL = `SELECT current_setting('server_version_num') AS version, ${FREE_CONNECTIONS} AS free_connections`;

/** The table itself and all that is stored under it: local partitions and inheriting tables. */
function storageSql(nameLiteral: string): string {
  return `WITH RECURSIVE tree(id) AS (
  SELECT ${nameLiteral}::regclass::oid UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN tree ON inhparent = id
)
SELECT n.nspname::text AS schema_name, c.relname::text AS name, c.relkind::text AS kind,
  (SELECT amname::text FROM pg_catalog.pg_am WHERE oid = c.relam) AS method,
  (pg_catalog.pg_relation_size(c.oid) / current_setting('block_size')::int8)::text AS pages,
  (pg_catalog.pg_relation_size(c.oid) + coalesce(pg_catalog.pg_relation_size(nullif(c.reltoastrelid, 0)), 0))::text AS bytes,
  CASE WHEN c.relpages > 0 AND c.reltuples > 0 THEN (c.reltuples / c.relpages)::text END AS rows_per_page
FROM tree JOIN pg_catalog.pg_class c ON c.oid = id JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.relkind <> 'p' ORDER BY c.oid`;
}

/** What the server's own plan for the statement reveals. */
export class ServerPlan {
  rows: f64 = UNKNOWN;
  scansEveryPage: bool = false;
  scansForeignTable: bool = false;
  readonly tables: Set<string> = new Set();
  /** False if there is no plan, or it hides some tables in a remote join. */
  namesAllTables: bool = false;

  static of(answer: Json): ServerPlan {
    const plan = new ServerPlan();
    const document = parseJson(answer.at(0).getText("QUERY PLAN"));
    if (!document) return plan;
    plan.namesAllTables = true;
    plan.rows = document.at(0).get("Plan").getNumber("Plan Rows", UNKNOWN);
    plan.visit(document.at(0).get("Plan"));
    return plan;
  }

  private visit(node: Json): void {
    const kind = node.getText("Node Type");
    if (kind == "Seq Scan" || kind == "Sample Scan") this.scansEveryPage = true;
    if (kind == "Foreign Scan") this.scansForeignTable = true;
    if (node.has("Relation Name")) this.tables.add(node.getText("Relation Name"));
    else if (kind.endsWith("Scan") && !node.has("Plans") && !kind.includes("Index")) this.namesAllTables = false;
    const children = node.get("Plans");
    for (let i = 0; i < children.length; i++) this.visit(children.at(i));
  }
}

function assumedRowsPerPage(relation: Relation): f64 {
  const columns = relation.storage!.columns;
  let width = ASSUMED_ROW_OVERHEAD;
  for (let i = 0; i < columns.length; i++) width += columns[i].type.isBytes ? 24 : min(columns[i].type.width, 8);
  return Math.max(8192 / width, 1);
}

function addStorage(size: Size, stored: Json, plan: ServerPlan, relation: Relation): void {
  const pages = Json.list();
  const names: string[] = [];
  let isHeap = true;
  size.storedRows = 0;
  size.storedBytes = 0;
  for (let i = 0; i < stored.length; i++) {
    const table = stored.at(i);
    // A foreign partition that is ruled out now must still never be cut by pages.
    if (table.getText("method") != "heap") isHeap = false;
    if (stored.length > 1 && plan.rows >= 0 && !plan.tables.has(table.getText("name"))) continue;
    size.storedRows += table.getNumber("pages") * table.getNumber("rows_per_page", assumedRowsPerPage(relation));
    size.storedBytes += table.getNumber("bytes");
    pages.push(table.get("pages"));
    names.push(table.getText("name"));
  }
  if (plan.scansForeignTable) size.storedRows = size.storedBytes = UNKNOWN;
  size.facts.set("pages", pages).setFlag("heap", isHeap);
  if (stored.length > 1) {
    const skipped = stored.length - names.length;
    const ruledOut = skipped > 0 ? `; the filter rules out the other ${skipped}` : "";
    const which = names.length > 0 ? ` (${listed(names)})` : "";
    size.notes.push(`Reads ${names.length} of ${counted(stored.length, "local partition")}${which}${ruledOut}.`);
  }
}

export function measurePostgresql(inquiry: Inquiry, relation: Relation, rows: Select): Size | null {
  const endpoint = relation.endpoint;
  const storage = relation.storage;
  const server = inquiry.ask(endpoint, new Question("server", SERVER_SQL).mayFail());
  const explained = inquiry.ask(endpoint, new Question("estimate", `EXPLAIN (FORMAT JSON) ${rows}`));
  const stored = storage
    ? inquiry.ask(
        endpoint,
        new Question("storage", storageSql(endpoint.dialect.quoteText(storage.reference))).mayFail(),
      )
    : Json.list();
  if (!server || !explained || !stored) return null;

  const plan = ServerPlan.of(explained);
  const size = new Size();
  size.rows = plan.rows;
  size.usesIndex = plan.rows >= 0 && plan.tables.size > 0 && !plan.scansEveryPage && !plan.scansForeignTable;
  size.freeConnections = server.at(0).getInteger("free_connections", i32.MAX_VALUE);
  size.facts = Json.object().setFlag(
    "pageRanges",
    server.at(0).getInteger("version") >= FIRST_VERSION_WITH_PAGE_RANGES,
  );
  if (plan.scansForeignTable) size.notes.push("It reads foreign tables, whose rows are outside any snapshot.");
  if (stored.length > 0) addStorage(size, stored, plan, relation);
  return size;
}
