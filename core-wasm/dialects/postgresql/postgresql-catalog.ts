import { Json } from "../../json/json";
import { Endpoint } from "../../options/endpoint";
import { Inquiry, Question } from "../../planning/inquiry";
import { Relation, Table } from "../../planning/relation";
import { Size } from "../../splitting/size";
import { TableName } from "../../sql/table-name";
import { Column } from "../../types/column";
import { Dialect, positionalName, QUERY_ALIAS } from "../dialect";
import { ROUGH_SIZE } from "./postgresql-size";
import { postgresqlColumn } from "./postgresql-types";

/** Follows domains and one level of array from `a.atttypid` down to the type that is stored. */
export const BASE_TYPE = `LATERAL (
  WITH RECURSIVE chain(depth, id, modifier, is_array, dimensions) AS (
    SELECT 0, a.atttypid, a.atttypmod, false, a.attndims::int4
    UNION ALL
    SELECT depth + 1, CASE t.typtype WHEN 'd' THEN t.typbasetype ELSE t.typelem END,
      CASE t.typtype WHEN 'd' THEN t.typtypmod ELSE modifier END, is_array OR t.typtype <> 'd',
      greatest(dimensions, t.typndims)
    FROM chain JOIN pg_catalog.pg_type t ON t.oid = chain.id
    WHERE t.typtype = 'd' OR (NOT is_array AND t.typinput = 'pg_catalog.array_in'::regproc)
  )
  SELECT chain.*, CASE WHEN t.typtype = 'e' THEN 'enum'
    WHEN t.typnamespace = 'pg_catalog'::regnamespace THEN t.typname::text END AS base
  FROM chain JOIN pg_catalog.pg_type t ON t.oid = chain.id ORDER BY depth DESC LIMIT 1
) b`;

export const TYPE_FACTS = `pg_catalog.format_type(a.atttypid, a.atttypmod) AS type, b.base, b.modifier::text,
  b.is_array::text, b.dimensions::text, (current_setting('server_encoding') = 'UTF8')::text AS utf8`;

/** Older servers have no `datlocprovider`, which is why it is read through JSON. */
export function isInByteOrder(collation: string): string {
  return `(SELECT collname IN ('C', 'POSIX') OR (collname = 'default' AND (
    SELECT datcollate IN ('C', 'POSIX') AND coalesce(to_jsonb(d) ->> 'datlocprovider', 'c') = 'c'
    FROM pg_catalog.pg_database d WHERE datname = current_database()))
  FROM pg_catalog.pg_collation WHERE oid = ${collation})`;
}

export function isSharded(literal: string): string {
  return `(c.relkind = 'p' AND EXISTS (SELECT FROM pg_catalog.pg_partition_tree(pg_catalog.to_regclass(${literal}))
    JOIN pg_catalog.pg_foreign_table ON ftrelid = relid))::text`;
}

function tableSql(literal: string): string {
  return `SELECT n.nspname::text AS schema_name, c.relname::text AS table_name, c.relkind::text AS kind,
  CASE WHEN c.relkind = 'v' AND a.attnum = 1 THEN pg_catalog.pg_get_viewdef(c.oid) END AS definition,
  (NOT pg_catalog.has_table_privilege(c.oid, 'SELECT'))::text AS some_columns_only, ${isSharded(literal)} AS sharded,
  a.attname::text AS name, ${TYPE_FACTS},
  (a.attnotnull AND c.relkind IN ('r', 'p') AND (c.relkind = 'p' OR NOT c.relhassubclass))::text AS not_null,
  (SELECT collisdeterministic::text FROM pg_catalog.pg_collation WHERE oid = a.attcollation) AS deterministic,
  ${isInByteOrder("a.attcollation")}::text AS byte_order,
  EXISTS (SELECT FROM pg_catalog.pg_index WHERE indrelid = c.oid AND indkey[0] = a.attnum)::text AS indexed
FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
LEFT JOIN ${BASE_TYPE} ON true
WHERE c.oid = pg_catalog.to_regclass(${literal}) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
ORDER BY a.attnum`;
}

function typesSql(described: Json): string {
  const rows: string[] = [];
  for (let i = 0; i < described.length; i++) {
    const column = described.at(i);
    rows.push(`(${i}, ${<i64>column.getNumber("typeId")}::oid, ${column.getInteger("modifier", -1)}, 0)`);
  }
  const columns = `(VALUES ${rows.join(", ")}) AS a(place, atttypid, atttypmod, attndims)`;
  return `SELECT ${TYPE_FACTS} FROM ${columns}, ${BASE_TYPE} ORDER BY a.place`;
}

/** Schemas of one database can be shards, each with its own search path. */
export const IDENTITY_SQL = `SELECT concat_ws(' ', extract(epoch FROM pg_catalog.pg_postmaster_start_time()),
  current_setting('port'), current_database(), current_schemas(false)) AS identity`;

export const TABLE_NAMES_SQL = `SELECT CASE WHEN pg_catalog.pg_table_is_visible(oid) THEN relname::text
  ELSE relnamespace::regnamespace::text || '.' || relname END AS name
FROM pg_catalog.pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
  AND relnamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace) LIMIT 5000`;

export function viewDefinitionsSql(nameLiterals: string): string {
  return `SELECT pg_catalog.pg_get_viewdef(oid) AS definition FROM pg_catalog.pg_class
WHERE relkind = 'v' AND lower(relname::text) IN (${nameLiterals})
  AND relnamespace <> 'information_schema'::regnamespace`;
}

export function steadyFunctionsSql(nameLiterals: string): string {
  return `SELECT proname::text AS name FROM pg_catalog.pg_proc WHERE proname::text IN (${nameLiterals})
GROUP BY proname HAVING bool_and(provolatile = 'i' AND prokind = 'f')`;
}

/** What `to_regclass` takes. "" for a name that it would refuse. */
export function nameLiteral(name: TableName, dialect: Dialect): string {
  const parts: string[] = [];
  for (let i = 0; i < name.foldedParts.length; i++) parts.push(dialect.quoteName(name.foldedParts[i]));
  return name.foldedParts.includes("") ? "" : dialect.quoteText(parts.join("."));
}

/** One row, whose `digest` is the same for tables that differ only in their schema's name. */
function likenessSql(literal: string): string {
  return `SELECT t.*, ${ROUGH_SIZE}
FROM (SELECT schema_name, md5(string_agg((to_jsonb(t) - 'schema_name')::text, ',')) AS digest
  FROM (${tableSql(literal)}) t GROUP BY schema_name) t
JOIN pg_catalog.pg_class c ON c.oid = pg_catalog.to_regclass(${literal})`;
}

/** The statements are long, and are made only if they are to be asked. */
function askAbout(
  inquiry: Inquiry,
  endpoint: Endpoint,
  id: string,
  name: TableName,
  sql: (literal: string) => string,
): Json | null {
  const isAnswered = inquiry.answerTo(endpoint, id) !== null;
  return inquiry.ask(endpoint, new Question(id, isAnswered ? "" : sql(nameLiteral(name, endpoint.dialect))));
}

/** A table with the very columns of `model`. Null if it has others, and while it waits. */
export function findPostgresqlTwin(
  inquiry: Inquiry,
  endpoint: Endpoint,
  name: TableName,
  id: string,
  model: Relation,
): Table | null {
  if (name.foldedParts.includes("")) return null;
  const own = askAbout(inquiry, endpoint, `${id}Likeness`, name, likenessSql);
  if (!own || own.length == 0) return null;
  const theirs = askAbout(inquiry, model.endpoint, `${id}Likeness`, name, likenessSql);
  if (!theirs || own.at(0).getText("digest") != theirs.at(0).getText("digest")) return null;
  const like = model.table!;
  const dialect = endpoint.dialect;
  const table = new Table();
  table.reference = `${dialect.quoteName(own.at(0).getText("schema_name"))}.${dialect.quoteName(like.facts.getText("table_name"))}`;
  table.columns = like.columns;
  table.facts = like.facts;
  table.roughSize = Size.rough(own.at(0));
  return table;
}

export function findPostgresqlTable(inquiry: Inquiry, endpoint: Endpoint, name: TableName, id: string): Table | null {
  const dialect = endpoint.dialect;
  const rows = !name.foldedParts.includes("") ? askAbout(inquiry, endpoint, id, name, tableSql) : null;
  if (!rows || rows.length == 0) return null;

  const table = Table.fromFacts(rows.at(0), "v", dialect);
  for (let i = 0; i < rows.length && rows.at(i).has("name"); i++) {
    const column = postgresqlColumn(rows.at(i), inquiry.settings.host);
    column.reference = dialect.quoteName(column.name);
    table.columns.push(column);
  }
  return table;
}

export function describePostgresqlQuery(inquiry: Inquiry, endpoint: Endpoint, query: string): Column[] | null {
  // With LIMIT 0, the server would connect to every foreign table of the query.
  const noRows = `SELECT * FROM (${query}) AS ${QUERY_ALIAS} WHERE false`;
  const described = inquiry.ask(endpoint, new Question("query", noRows).describing());
  if (!described) return null;
  const columns: Column[] = [];
  if (described.length == 0) return columns;
  const types = inquiry.ask(endpoint, new Question("types", typesSql(described)));
  if (!types) return null;
  for (let i = 0; i < described.length; i++) {
    const column = postgresqlColumn(types.at(i), inquiry.settings.host);
    column.name = described.at(i).getText("name");
    column.reference = positionalName(i);
    columns.push(column);
  }
  return columns;
}
