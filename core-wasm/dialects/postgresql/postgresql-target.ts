import { Json } from "../../json/json";
import { SYSTEM_KEY } from "../../topology/topology";
import { Filling } from "../../writing/slot";
import { HAS_PARTITIONS, Target } from "../../writing/target";
import { WORKING_PREFIX } from "../../writing/working-tables";
import { Writer } from "../writer";
import { BASE_TYPE, isSharded, TYPE_FACTS } from "./postgresql-catalog";
import { postgresqlSlot } from "./postgresql-slots";

export function targetSql(nameLiteral: string): string {
  return `SELECT n.nspname::text AS schema_name, c.relname::text AS table_name, c.relkind::text AS kind,
  pg_catalog.row_security_active(c.oid)::text AS row_security, c.relhasrules::text AS has_rules,
  c.relrowsecurity::text AS has_policies, c.relispartition::text AS is_partition, ${isSharded(nameLiteral)} AS sharded,
  pg_catalog.has_any_column_privilege(c.oid, 'INSERT')::text AS may_insert,
  pg_catalog.has_table_privilege(c.oid, 'TRUNCATE')::text AS may_truncate,
  EXISTS (SELECT FROM pg_catalog.pg_depend WHERE refobjid = c.oid AND deptype = 'n'
    AND classid = 'pg_catalog.pg_rewrite'::regclass)::text AS has_views,
  a.attname::text AS name, ${TYPE_FACTS}, pg_catalog.format_type(a.atttypid, -1) AS bare_type,
  pg_catalog.format_type(b.id, b.modifier) AS stored_type, a.attnotnull::text AS not_null,
  (a.atthasdef OR (SELECT typdefault IS NOT NULL FROM pg_catalog.pg_type WHERE oid = a.atttypid))::text AS has_default,
  (a.attidentity <> '' OR pg_catalog.pg_get_serial_sequence(c.oid::regclass::text, a.attname) IS NOT NULL)::text AS numbered,
  (a.attgenerated <> '')::text AS computed, s.seqincrement::text AS stride, s.seqstart::text AS first_number,
  (SELECT pg_catalog.pg_get_expr(adbin, adrelid) FROM pg_catalog.pg_attrdef WHERE adrelid = c.oid AND adnum = a.attnum) AS formula,
  EXISTS (SELECT FROM pg_catalog.pg_trigger WHERE tgrelid = c.oid AND tgtype & 7 = 7)::text AS has_trigger,
  (SELECT collnamespace::regnamespace || '.' || quote_ident(collname) FROM pg_catalog.pg_collation
    WHERE oid = a.attcollation AND collname <> 'default') AS collation,
  (a.attnum = ANY (k.conkey))::text AS in_key, k.condeferrable::text AS key_deferrable
FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
LEFT JOIN pg_catalog.pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
LEFT JOIN pg_catalog.pg_sequence s ON s.seqrelid = pg_catalog.pg_get_serial_sequence(c.oid::regclass::text, a.attname)::regclass
LEFT JOIN ${BASE_TYPE} ON true
WHERE c.oid = pg_catalog.to_regclass(${nameLiteral}) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
ORDER BY a.attnum`;
}

/** A partition's copy of its parent's key is left out. */
export const FOREIGN_KEYS_SQL = `SELECT cn.nspname::text AS child_schema, c.relname::text AS child,
  pn.nspname::text AS parent_schema, p.relname::text AS parent
FROM pg_catalog.pg_constraint k
JOIN pg_catalog.pg_class c ON c.oid = k.conrelid JOIN pg_catalog.pg_namespace cn ON cn.oid = c.relnamespace
JOIN pg_catalog.pg_class p ON p.oid = k.confrelid JOIN pg_catalog.pg_namespace pn ON pn.oid = p.relnamespace
WHERE k.contype = 'f' AND (k.conparentid = 0 OR NOT c.relispartition)`;

export const WORKING_TABLES_SQL = `SELECT schemaname::text AS schema_name, tablename::text AS name, tableowner::text AS owner,
  (tableowner = current_user)::text AS is_own
FROM pg_catalog.pg_tables WHERE tablename LIKE '${WORKING_PREFIX}%' ORDER BY 1, 2`;

function fillingOf(row: Json): Filling {
  if (row.getFlag("computed")) return Filling.Computed;
  if (row.getFlag("numbered")) return Filling.Identity;
  if (row.getFlag("has_default")) return Filling.Default;
  // A trigger before each insert may fill any column.
  return row.getFlag("has_trigger") ? Filling.Unknown : Filling.None;
}

function whySpecial(facts: Json): string {
  if (facts.getFlag("is_partition")) return "it is a partition";
  if (facts.getFlag("has_policies")) return "it has row security";
  return facts.getText("kind") == "p" ? HAS_PARTITIONS : "";
}

export function postgresqlTarget(rows: Json, writer: Writer): Target {
  const facts = rows.at(0);
  const name = facts.getText("table_name");
  const target = new Target(writer.prefixOf(facts.getText("schema_name")), writer.quote(name), name);
  target.exists = true;
  target.facts = facts;
  target.isView = ["v", "m"].includes(facts.getText("kind"));
  target.isSharded = facts.getFlag("sharded");
  target.hasViews = facts.getFlag("has_views");
  target.whySpecial = whySpecial(facts);
  target.takesBulkLoad = !target.isView && !facts.getFlag("row_security") && !facts.getFlag("has_rules");
  for (let i = 0; i < rows.length && rows.at(i).has("name"); i++) {
    const row = rows.at(i);
    const slot = postgresqlSlot(row);
    slot.name = row.getText("name");
    slot.reference = writer.quote(slot.name);
    slot.nullable = !row.getFlag("not_null");
    slot.filling = fillingOf(row);
    slot.isInPrimaryKey = row.getFlag("in_key");
    slot.collation = row.has("collation") ? ` COLLATE ${row.getText("collation")}` : "";
    slot.formula = row.getText("formula");
    slot.stride = row.getInteger("stride", 1);
    slot.firstNumber = row.getInteger("first_number");
    slot.facts = row;
    if (slot.name == SYSTEM_KEY && slot.formula != "") target.systemKey = slot;
    else target.slots.push(slot);
  }
  return target;
}
