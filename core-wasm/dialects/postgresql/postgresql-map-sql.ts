import { Shard } from "../../topology/topology";
import { Dialect } from "../dialect";
import { BASE_TYPE, isInByteOrder } from "./postgresql-catalog";
import { optionOf, SERVERS_SQL } from "./postgresql-servers";
import { ROUGH_SIZE } from "./postgresql-size";

// What a coordinator is asked about a sharded table, and a shard about its part of it.

/** These fix the text of a partition's bounds. */
export const PRINTING = [
  "SET LOCAL DateStyle = ISO",
  "SET LOCAL TimeZone = 'UTC'",
  "SET LOCAL bytea_output = hex",
  "SET LOCAL standard_conforming_strings = on",
];

const KEYS = `(SELECT json_agg(json_build_object('name', a.attname, 'declared', pg_catalog.format_type(a.atttypid, a.atttypmod),
    'type', CASE WHEN NOT b.is_array THEN b.base END, 'utf8', current_setting('server_encoding') = 'UTF8',
    'standard', (SELECT opcdefault AND opcnamespace = 'pg_catalog'::regnamespace
      AND (opcintype = 'pg_catalog.bpchar'::regtype) = (b.base = 'bpchar') FROM pg_catalog.pg_opclass WHERE oid = k.class),
    'deterministic', (SELECT collisdeterministic FROM pg_catalog.pg_collation WHERE oid = k.collation_id),
    'byte_order', ${isInByteOrder("k.collation_id")},
    'little_endian', pg_catalog.hashtext('abcd' COLLATE "C") = -393934804) ORDER BY k.place)
  FROM unnest(p.partattrs::int2[], p.partclass::oid[], p.partcollation::oid[]) WITH ORDINALITY k(number, class, collation_id, place)
  LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = p.partrelid AND a.attnum = k.number LEFT JOIN ${BASE_TYPE} ON true)`;

function tableOrServerOption(name: string): string {
  return `coalesce(${optionOf("f.ftoptions", name)}, ${optionOf("s.srvoptions", name)}, 'true')::bool`;
}

/** A row for the table and for each partition under it, parents first. */
export function partitionsSql(literal: string): string {
  return `SELECT c.oid::text AS id, CASE WHEN t.level > 0 THEN t.parentrelid::oid::text END AS parent,
  n.nspname::text AS schema_name, c.relname::text AS name, pg_catalog.pg_get_expr(c.relpartbound, c.oid) AS bound,
  CASE WHEN p.partrelid IS NOT NULL THEN json_build_object('method', p.partstrat, 'keys', ${KEYS})::text END AS partitioning,
  s.srvname::text AS server, ${optionOf("f.ftoptions", "schema_name")} AS remote_schema,
  ${optionOf("f.ftoptions", "table_name")} AS remote_name,
  concat_ws(' ',
    CASE WHEN c.relhasrules OR EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid AND tgenabled <> 'D'
      AND (NOT tgisinternal OR NOT t.isleaf)) THEN 'triggers' END,
    CASE WHEN EXISTS (SELECT FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND NOT attisdropped
      AND ${optionOf("attfdwoptions", "column_name")} <> attname::text) THEN 'renames' END,
    CASE WHEN NOT ${tableOrServerOption("updatable")} THEN 'fixed' END,
    CASE WHEN NOT ${tableOrServerOption("truncatable")} THEN 'kept' END) AS marks
FROM pg_catalog.pg_partition_tree(pg_catalog.to_regclass(${literal})) t
JOIN pg_catalog.pg_class c ON c.oid = t.relid JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_partitioned_table p ON p.partrelid = c.oid
LEFT JOIN pg_catalog.pg_foreign_table f ON f.ftrelid = c.oid LEFT JOIN pg_catalog.pg_foreign_server s ON s.oid = f.ftserver
ORDER BY t.level, n.nspname, length(c.relname), c.relname`;
}

/** One letter for each of SELECT, INSERT, UPDATE, DELETE and TRUNCATE that the user has on the table `c`. */
const PRIVILEGES = `(SELECT string_agg(left(privilege, 1), '')
  FROM unnest(ARRAY['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'TRUNCATE']) privilege
  WHERE pg_catalog.has_schema_privilege(c.relnamespace, 'USAGE') AND pg_catalog.has_table_privilege(c.oid, privilege))`;

const LAYOUT = `(SELECT left(md5(string_agg(concat_ws(' ', quote_ident(attname), pg_catalog.format_type(atttypid, atttypmod),
    (SELECT collname FROM pg_catalog.pg_collation WHERE oid = attcollation),
    (SELECT array_agg(enumlabel ORDER BY enumsortorder) FROM pg_catalog.pg_enum WHERE enumtypid = atttypid)), ',' ORDER BY attnum)), 16)
  FROM pg_catalog.pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped)`;

/** The settings on which the value of an expression can depend. Versions differ in the columns of a database's locale. */
const HABITS = `(SELECT left(md5(concat_ws(',', encoding, datcollate, datctype,
    coalesce(to_jsonb(d) ->> 'datlocale', to_jsonb(d) ->> 'daticulocale'), to_jsonb(d) ->> 'daticurules',
    regexp_replace(current_setting('TimeZone'), '^Etc/', ''), current_setting('DateStyle'), current_setting('IntervalStyle'),
    current_setting('lc_monetary'), current_setting('lc_numeric'), current_setting('lc_time'),
    current_setting('standard_conforming_strings'), current_setting('bytea_output'))), 16)
  FROM pg_catalog.pg_database d WHERE datname = current_database())`;

/** It changes with anything that decides whether and where a client goes to the shards. */
export function fingerprintSql(literal: string): string {
  return `SELECT md5(concat((SELECT string_agg(p::text, ',') FROM (${partitionsSql(literal)}) p),
  (SELECT string_agg(concat_ws(' ', name, host, port, database), ',') FROM (${SERVERS_SQL}) s WHERE name IN (
    SELECT srvname::text FROM pg_catalog.pg_partition_tree(pg_catalog.to_regclass(${literal}))
    JOIN pg_catalog.pg_foreign_table ON ftrelid = relid JOIN pg_catalog.pg_foreign_server v ON v.oid = ftserver)),
  (SELECT concat(${PRIVILEGES}, pg_catalog.row_security_active(c.oid))
    FROM pg_catalog.pg_class c WHERE c.oid = pg_catalog.to_regclass(${literal})))) AS fingerprint`;
}

export function coordinatorSql(literal: string): string {
  return `SELECT ${PRIVILEGES} AS privileges, pg_catalog.row_security_active(c.oid)::text AS row_security,
  ${LAYOUT} AS layout, ${HABITS} AS habits,
  (pg_catalog.pg_is_in_recovery() OR current_setting('default_transaction_read_only')::bool)::text AS read_only
FROM pg_catalog.pg_class c WHERE c.oid = pg_catalog.to_regclass(${literal})`;
}

export function shardsSql(shards: Shard[], dialect: Dialect): string {
  const names: string[] = [];
  for (let i = 0; i < shards.length; i++)
    names.push(`(${i}, ${dialect.quoteTexts([shards[i].schema, shards[i].table])})`);
  return `SELECT c.relkind::text AS kind, c.relrowsecurity::text AS row_security, ${PRIVILEGES} AS privileges,
  pg_catalog.has_schema_privilege(n.oid, 'CREATE')::text AS may_create, ${LAYOUT} AS layout, ${HABITS} AS habits,
  (SELECT string_agg(attnum::text, ' ' ORDER BY attnum) FROM pg_catalog.pg_attribute
    WHERE attrelid = c.oid AND attnum > 0 AND (NOT attnotnull OR c.relhassubclass)) AS nullable,
  (c.relkind = 'r' AND EXISTS (SELECT FROM pg_catalog.pg_inherits WHERE inhparent = c.oid))::text AS has_heirs,
  ${ROUGH_SIZE}
FROM (VALUES ${names.join(", ")}) w(place, schema_name, name)
LEFT JOIN pg_catalog.pg_namespace n ON n.nspname = w.schema_name
LEFT JOIN pg_catalog.pg_class c ON c.relnamespace = n.oid AND c.relname = w.name ORDER BY w.place`;
}

export const SHARDED_TABLES_SQL = `SELECT n.nspname::text AS schema_name, c.relname::text AS name
FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid IN (SELECT pg_catalog.pg_partition_root(ftrelid) FROM pg_catalog.pg_foreign_table)
  AND pg_catalog.has_schema_privilege(n.oid, 'USAGE') ORDER BY 1, 2`;

/** An extension is taken to be the same on every server. */
function isUsersOwn(catalog: string, namespace: string): string {
  return `${namespace} NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace) AND NOT EXISTS (
    SELECT FROM pg_catalog.pg_depend WHERE classid = 'pg_catalog.${catalog}'::regclass AND objid = o.oid AND deptype = 'e')`;
}

export function ownCodeSql(nameLiterals: string, queryLiteral: string): string {
  return `SELECT proname::text AS name FROM pg_catalog.pg_proc o
WHERE lower(proname::text) IN (${nameLiterals}) AND ${isUsersOwn("pg_proc", "pronamespace")}
UNION ALL SELECT oprname::text FROM pg_catalog.pg_operator o
WHERE strpos(${queryLiteral}, oprname::text) > 0 AND ${isUsersOwn("pg_operator", "oprnamespace")}`;
}
