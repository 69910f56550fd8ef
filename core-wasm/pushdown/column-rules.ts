import { quoted } from "../errors/wording";
import { Settings } from "../options/settings";
import { Column } from "../types/column";
import { TypeId } from "../types/data-type";
import { isReadInJvmZone } from "../types/spark-type";
import { MICROS_PER_SECOND } from "../values/calendar";

/** No zone is further than this from UTC, or ever was. */
export const ZONE_SLACK: i64 = 26 * 3600 * MICROS_PER_SECOND;

/** Whether a value that the database holds may be read as NULL. */
export function mayBeNulled(column: Column, settings: Settings): bool {
  return column.mayNotFit && settings.options.text("unrepresentable") == "null";
}

function isShifted(column: Column, settings: Settings): bool {
  return isReadInJvmZone(column, settings) && !settings.host.keepsUtc;
}

/** SQL that compares as the values that are read do, wherever those are not NULL. "" if there is none. */
export function exactExpression(column: Column, settings: Settings): string {
  return isShifted(column, settings) ? "" : column.apply(column.exactTemplate);
}

export function equalityExpression(column: Column, settings: Settings): string {
  return column.equalityTemplate != "" ? column.apply(column.equalityTemplate) : exactExpression(column, settings);
}

/** Whether the database may call values equal that are read as different, such as "a" and "A". */
export function hasLooseEquality(column: Column, settings: Settings): bool {
  const exact = equalityExpression(column, settings);
  return column.type.isBytes && exact != "" && exact != column.reference;
}

/** How far the stored value can be from the one that is read. 0 if that is of no use or unknown. */
export function slackOf(column: Column, settings: Settings): i64 {
  if (!isShifted(column, settings)) return column.slack;
  const isKnown = column.type.id == TypeId.Timestamp && (column.exactTemplate != "" || column.slack > 0);
  return isKnown ? column.slack + ZONE_SLACK : 0;
}

export function whyNulled(column: Column): string {
  return `with unrepresentable=null, values of ${quoted(column.name)} may be read as NULL`;
}

export function whyNotExact(column: Column, settings: Settings): string {
  const name = quoted(column.name);
  if (column.converted) return `customSchema converts ${name} after it is read`;
  if (isShifted(column, settings)) return `${name} is read in the JVM's time zone, which the database does not know`;
  if (column.exactTemplate != "" && mayBeNulled(column, settings)) return whyNulled(column);
  return `the database does not compare ${name} (${column.databaseType}) as it is read`;
}

/** Why the database cannot sort, group or pick among the column's values. "" if it can. */
export function whyNotSortable(column: Column, settings: Settings): string {
  if (exactExpression(column, settings) == "" || mayBeNulled(column, settings)) return whyNotExact(column, settings);
  return column.sortsByPrefix ? `the database sorts ${quoted(column.name)} by its first bytes only` : "";
}
