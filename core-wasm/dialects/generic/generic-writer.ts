import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { TableName } from "../../sql/table-name";
import { indexOfName } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";
import { sparkName } from "../../types/spark-type";
import { lowerCase, replaced } from "../../values/characters";
import { slotNames } from "../../writing/matching";
import { DataField } from "../../writing/order";
import { Filling, Slot, Wanted } from "../../writing/slot";
import { keysMatch, stagedValues } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { WorkingTables } from "../../writing/working-tables";
import { WritePlan } from "../../writing/write-plan";
import { Writer } from "../writer";
import { noRows } from "./generic-catalog";
import * as slots from "./generic-slots";

/** In Spark, a type that has no name of its own in a JdbcDialect is "". */
function sparkTypeText(type: DataType): string {
  if (type.isTimestamp) return "timestamp_ntz";
  return type.id == TypeId.Time || type.id == TypeId.Duration ? "" : sparkName(type, false);
}

/** Any other database. Its driver takes BEGIN and COMMIT for calls of its own interface. */
export class GenericWriter extends Writer {
  /** In Spark: what the database's JdbcDialect says of `quote`, `rename`, `comment` and each type. */
  private habits: Json = Json.object();

  constructor(inquiry: Inquiry) {
    super(inquiry, inquiry.settings.dialect);
    this.namesIgnoreCase = false;
    this.isSureOfRows = false;
    this.canClaimNames = false;
    this.commitsAtAlter = true;
    this.loadsInParallel = false;
  }

  /** Null while it waits for Spark's word on the database. */
  static openInSpark(inquiry: Inquiry, fields: DataField[]): GenericWriter | null {
    const writer = new GenericWriter(inquiry);
    const types = new Set<string>();
    for (let id = TypeId.Boolean; id < TypeId.Decimal; id++) types.add(sparkTypeText(new DataType(id)));
    for (let i = 0; i < fields.length; i++) {
      if (fields[i].layout) types.add(sparkTypeText(fields[i].layout!.type));
    }
    types.delete("");
    const rows = inquiry.ask(writer.endpoint, new Question("driver", "").ofKind("driver", types.values()));
    if (!rows) return null;
    writer.habits = rows.at(0);
    return writer;
  }

  quote(name: string): string {
    const sample = this.habits.has("quote") ? this.habits.getText("quote") : '"x"';
    const closing = sample.slice(-1);
    return sample.charAt(0) + replaced(name, closing, closing + closing) + closing;
  }

  findTarget(name: TableName, id: string): Target | null {
    const target = this.absentTarget(name);
    // Any refusal counts as absence. If the table is there all the same, the new one fails to take its name.
    const question = new Question(id, noRows("*", target.reference)).describing().mayFail();
    const described = this.inquiry.ask(this.endpoint, question);
    if (!described || described.length == 0) return null;
    target.exists = true;
    target.facts = Json.object().setText("schema", name.schema);
    for (let i = 0; i < described.length; i++) target.slots.push(this.describedSlot(described.at(i)));
    return target;
  }

  /** Only the database knows how it folds a name, so it stays as it was written. */
  absentTarget(name: TableName): Target {
    const written = name.writtenParts.length > 0 ? name.writtenParts : [this.quote(name.table)];
    const prefix = written.slice(0, -1).map<string>((part) => `${part}.`);
    return new Target(prefix.join(""), written[written.length - 1], name.table);
  }

  findPrimaryKey(target: Target): void {
    const schema = target.facts.getText("schema");
    const schemas = [schema, schema.toUpperCase(), lowerCase(schema)];
    const names = [target.name, target.name.toUpperCase(), lowerCase(target.name)];
    for (let i = 0; i < names.length; i++) {
      const question = new Question(`primaryKey${i}`, "").ofKind("primaryKey", [schemas[i], names[i]]);
      const rows = this.inquiry.ask(this.endpoint, question);
      if (!rows) return;
      for (let j = 0; j < rows.length; j++) {
        const place = indexOfName(slotNames(target.slots), rows.at(j).getText("name"));
        if (place >= 0) target.slots[place].isInPrimaryKey = true;
        if (rows.at(j).getText("schema_name") == rows.at(0).getText("schema_name")) continue;
        fail(
          OPTION_INVALID,
          `several schemas have a table ${target.name}. Name its schema, or the key, as in upsert=id.`,
        );
      }
      if (rows.length > 0) return;
    }
  }

  workingTablesQuestion(): Json {
    return Json.object().setText("kind", "tables").setTexts("setup", []);
  }

  newSlot(wanted: Wanted): Slot | null {
    if (wanted.depth > 0) return null;
    return this.limited(slots.newGenericSlot(wanted, this.habits.getText(sparkTypeText(wanted.type))));
  }

  /** A type's name does not say what the database keeps of a value, and the table's description does. */
  checkCreated(plan: WritePlan): bool {
    const described = this.inquiry.ask(
      this.endpoint,
      new Question("created", noRows("*", plan.loadedTable)).describing(),
    );
    for (let i = 0; described && i < plan.pairs.length; i++) {
      const own = plan.pairs[i].loaded;
      const found = this.describedSlot(described.at(i));
      if (found.shape.type.isCalendar || found.shape.id == TypeId.Time)
        own.shape.step = max(own.shape.step, found.shape.step);
      if (found.shape.id == TypeId.Decimal && own.shape.id == TypeId.Decimal) {
        own.shape.withDigits(found.shape.wholeDigits, found.shape.places);
      }
      if (own.facts.isNull) own.facts = Json.object();
      own.facts.set("sqlType", described.at(i).get("sqlType"));
    }
    return described !== null;
  }

  beginJob(_tables: WorkingTables): string[] {
    return ["BEGIN"];
  }

  holdJob(_tables: WorkingTables): string[] {
    return ["COMMIT"];
  }

  beginTask(_slots: Slot[]): string[] {
    if (this.isolation == "") return ["BEGIN"];
    // Python's ODBC library has no call that sets the level.
    if (this.host.isPython) return ["BEGIN", `SET TRANSACTION ISOLATION LEVEL ${this.isolation}`];
    return [`BEGIN ISOLATION LEVEL ${this.isolation}`];
  }

  beginPublish(_plan: WritePlan, alterations: string[]): string[] {
    return this.beginTask([]).concat(alterations);
  }

  protected comment(table: string): string[] {
    const text = this.settings.options.text("tableComment");
    const parts = this.habits.getText("comment").split("{}");
    if (text == "") return [];
    // A backslash is an escape in some databases.
    if (parts.length == 3 && !text.includes("\\"))
      return [parts[0] + table + parts[1] + this.dialect.quoteText(text) + parts[2]];
    this.settings.warn("tableComment is not used: the database is not known to take this comment.");
    return [];
  }

  dropWorking(table: string): string[] {
    return [`DROP TABLE ${table}`];
  }

  rename(table: string, prefix: string, bareName: string): string {
    const parts = this.habits.getText("rename").split("{}");
    if (parts.length != 3) return super.rename(table, prefix, bareName);
    return parts[0] + table + parts[1] + bareName + parts[2];
  }

  /** A rename may commit by itself, so the old table is dropped only when the new one has its name. */
  swapIn(plan: WritePlan, replaces: bool): string[] {
    const target = plan.target;
    const script = super.swapIn(plan, false);
    if (!replaces) return script;
    const aside = this.rename(target.reference, target.prefix, plan.tables.named("old"));
    return [aside].concat(script).concat(this.dropWorking(plan.tables.old));
  }

  repeatedKeySql(plan: WritePlan, keys: Slot[]): string {
    const values = stagedValues(keys);
    return `SELECT ${values} FROM ${plan.loadedTable} s GROUP BY ${values} HAVING COUNT(*) > 1`;
  }

  protected updateRows(from: string, target: string, updated: Slot[], keys: Slot[]): string {
    const match = `FROM ${from} s WHERE ${keysMatch(keys, target)}`;
    const changes: string[] = [];
    for (let i = 0; i < updated.length; i++) {
      const value = updated[i].isCleared ? "NULL" : `(SELECT ${updated[i].valueIn("s")} ${match})`;
      changes.push(`${updated[i].reference} = ${value}`);
    }
    return `UPDATE ${target} SET ${changes.join(", ")} WHERE EXISTS (SELECT 1 ${match})`;
  }

  describedSlot(described: Json): Slot {
    const shape = slots.describedShape(described);
    const slot = new Slot(shape, this.isSpark ? slots.declaredLike(described, shape) : slots.standardTypeOf(shape));
    slot.name = described.getText("name");
    slot.reference = this.quote(slot.name);
    slot.databaseType = lowerCase(slot.declared);
    slot.filling = described.getFlag("autoIncrement") ? Filling.Identity : Filling.Unknown;
    // An ODBC driver makes up a size for a type that has none, and widening from that could narrow it.
    slot.canWiden = this.isSpark;
    slot.facts = described;
    return this.limited(slot);
  }

  private limited(slot: Slot): Slot {
    slot.shape.holdsZeroCharacter = this.isSpark;
    return slot;
  }
}
