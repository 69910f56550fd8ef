import { Extent } from "../../encoding/extent";
import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { quoted } from "../../errors/wording";
import { Json } from "../../json/json";
import { Inquiry, rowsQuestion } from "../../planning/inquiry";
import { TableName } from "../../sql/table-name";
import { keySlots } from "../../spreading/agreement";
import { isDigit, isLetter } from "../../values/characters";
import { Conductor } from "../../writing/conductor";
import { Slot, slotReferences, Wanted } from "../../writing/slot";
import { Target } from "../../writing/target";
import { WORKING_PREFIX, WorkingTables } from "../../writing/working-tables";
import { WritePlan } from "../../writing/write-plan";
import { Dialect } from "../dialect";
import { Writer } from "../writer";
import { describeTable, isOfKind, isView, TABLES_SQL, withSchema } from "./kinetica-catalog";
import { KineticaJob } from "./kinetica-job";
import { definitionOf, describedKineticaSlot, LONGEST_CHAR, newKineticaSlot } from "./kinetica-slots";

const LONGEST_NAME = 200;
/** Beside letters and digits, even in quotes. */
const MARKS_IN_COLUMN_NAMES = "_{}[]:.";
const MARKS_IN_TABLE_NAMES = "_#{}[]():- ";

function hasOtherMark(name: string, marks: string): bool {
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    if (!isLetter(code) && !isDigit(code) && !marks.includes(name.charAt(i))) return true;
  }
  return false;
}

/** Kinetica has no transactions, so `KineticaJob` conducts its writes. */
export class KineticaWriter extends Writer {
  constructor(inquiry: Inquiry, dialect: Dialect) {
    super(inquiry, dialect);
    this.namesIgnoreCase = false;
    this.shardsItself = true;
    this.canReplicate = true;
    this.keepsOldTable = true;
    this.countsBytes = true;
    // A task has several batches on their way by itself.
    this.loadsInParallel = false;
    this.longestSizedText = LONGEST_CHAR;
    this.longestWidenedText = LONGEST_CHAR;
  }

  newConductor(plan: WritePlan, process: Json): Conductor | null {
    return KineticaJob.of(plan, process);
  }

  isTooLong(name: string): bool {
    return name.length > LONGEST_NAME;
  }

  whyBadColumnName(name: string): string {
    if (!hasOtherMark(name, MARKS_IN_COLUMN_NAMES)) return "";
    return `is no name on Kinetica, which takes only ASCII letters, digits and ${MARKS_IN_COLUMN_NAMES}`;
  }

  findTarget(given: TableName, id: string): Target | null {
    const name = withSchema(given);
    const rows = describeTable(this.inquiry, this.endpoint, name, id);
    if (!rows) return null;
    const target = this.absentTarget(name);
    target.exists = true;
    target.facts = rows.at(0);
    target.isView = isView(target.facts) || isOfKind(target.facts, "MATERIALIZED_VIEW");
    for (let i = 0; i < rows.length; i++) {
      const slot = describedKineticaSlot(rows.at(i));
      slot.reference = this.quote(slot.name);
      target.slots.push(slot);
    }
    return target;
  }

  absentTarget(given: TableName): Target {
    const name = withSchema(given);
    if (name.parts.length > 2 || name.table.includes("."))
      fail(OPTION_INVALID, "the table's name has two dots. Write schema.table.");
    if (hasOtherMark(name.table, MARKS_IN_TABLE_NAMES)) {
      const allowed = `ASCII letters, digits, spaces and ${MARKS_IN_TABLE_NAMES.trim()}`;
      fail(OPTION_INVALID, `${quoted(name.table)} is no name on Kinetica, which takes only ${allowed}.`);
    }
    return new Target(this.prefixOf(name.schema), this.quote(name.table), name.table);
  }

  workingTablesQuestion(): Json {
    return rowsQuestion(`${TABLES_SQL} WHERE "object_name" LIKE '${WORKING_PREFIX}%'`);
  }

  tablesSql(schemas: string[]): string {
    return `${TABLES_SQL} WHERE "schema_name" IN (${this.dialect.quoteTexts(schemas)})`;
  }

  schemaSql(schema: string): string {
    return `SELECT "schema_name" FROM ki_catalog.ki_schemas WHERE "schema_name" = ${this.dialect.quoteText(schema)}`;
  }

  newSlot(wanted: Wanted): Slot | null {
    return newKineticaSlot(wanted);
  }

  lengthOf(extent: Extent): i32 {
    return extent.bytes;
  }

  beginJob(_tables: WorkingTables): string[] {
    return [];
  }

  holdJob(_tables: WorkingTables): string[] {
    return [];
  }

  beginTask(_slots: Slot[]): string[] {
    return [];
  }

  beginPublish(_plan: WritePlan, alterations: string[]): string[] {
    return alterations;
  }

  ownItems(plan: WritePlan): string[] {
    const keys = slotReferences(keySlots(plan, plan.order.shardKeyNames, "shard"));
    if (plan.order.options.has("tableComment")) this.settings.warn("tableComment is not used on Kinetica.");
    return super.ownItems(plan).concat(keys == "" ? new Array<string>() : [`SHARD KEY (${keys})`]);
  }

  widenColumn(slot: Slot, _target: Target): string {
    return `ALTER COLUMN ${slot.reference} ${definitionOf(slot)}`;
  }
}
