import { OPTION_INVALID, OPTION_UNSUPPORTED, TABLE_NOT_FOUND } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { TableName } from "../sql/table-name";
import { isDigit, toLower } from "../values/characters";
import { Target } from "./target";
import { WritePlan } from "./write-plan";

const OPTION = "table.use_templates";
const LOWER_V = 0x76;

/** Such as 2024 or v2. */
function isNumbered(text: string): bool {
  return isDigit(text.charCodeAt(toLower(text.charCodeAt(0)) == LOWER_V ? 1 : 0));
}

/** `orders_archive_2020` is a version of `orders_archive`, and not of `orders`. */
function isVersionOf(name: string, table: string): bool {
  if (name.length <= table.length + 1 || !(name.startsWith(`${table}.`) || name.startsWith(`${table}_`))) return false;
  const parts = name
    .substring(table.length + 1)
    .split(".")
    .join("_")
    .split("_");
  return isNumbered(parts[0]) || !parts.some((part) => isNumbered(part));
}

function checkOptions(plan: WritePlan, schema: string): bool {
  const order = plan.order;
  if (plan.writer.tablesSql([]) == "") {
    fail(
      OPTION_UNSUPPORTED,
      `${OPTION} cannot copy a table's definition on ${plan.writer.dialect.name}. Leave it out.`,
    );
  } else if (schema == "") {
    fail(OPTION_INVALID, `${OPTION} looks beside the table's schema, and ${order.label} has none. Write schema.table.`);
  } else if (order.isSpread || order.asksForShards || order.columnTypes.length > 0) {
    fail(OPTION_INVALID, `${OPTION} describes the new table. Leave shard, shards and createTableColumnTypes out.`);
  } else {
    return true;
  }
  return false;
}

/** The table that the new one is to be like. Null while it waits for answers, or after a failure. */
export function findTemplate(plan: WritePlan): Target | null {
  const writer = plan.writer;
  const table = plan.target.name;
  const schema = writer.schemaOf(plan.target);
  const schemas = [`${schema}.template`, `${schema}_template`];
  const rows = checkOptions(plan, schema) ? writer.rows("templates", writer.tablesSql(schemas)) : null;
  if (!rows) return null;

  let latest: TableName | null = null;
  for (let i = 0; i < rows.length; i++) {
    const name = TableName.of(rows.at(i).getText("schema_name"), rows.at(i).getText("name"));
    if (!isVersionOf(name.table, table)) continue;
    const isTie = latest !== null && name.table == latest.table;
    if (!latest || name.table > latest.table || (isTie && name.schema > latest.schema)) latest = name;
  }
  const template = latest ? writer.findTarget(latest, "template") : null;
  if (template || writer.inquiry.halted) return template;
  const wanted = `${quoted(`${table}_VERSION`)} in the schema ${quoted(schemas[1])}`;
  fail(TABLE_NOT_FOUND, `${plan.order.label} has no template. Create a table ${wanted}, or leave ${OPTION} out.`);
  return null;
}
