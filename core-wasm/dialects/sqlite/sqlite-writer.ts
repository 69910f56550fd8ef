import { Layout } from "../../encoding/layout";
import { Shape } from "../../encoding/shape";
import { OPTION_INVALID } from "../../errors/codes";
import { fail } from "../../errors/failure";
import { Json } from "../../json/json";
import { Inquiry, rowsQuestion } from "../../planning/inquiry";
import { TableName } from "../../sql/table-name";
import { TypeId } from "../../types/data-type";
import { lowerCase } from "../../values/characters";
import { Filling, Slot, slotReferences, Wanted } from "../../writing/slot";
import { columnDefinitions } from "../../writing/slot-sql";
import { Target } from "../../writing/target";
import { WORKING_PREFIX, WorkingTables } from "../../writing/working-tables";
import { Route, WritePlan } from "../../writing/write-plan";
import { Dialect } from "../dialect";
import { Writer } from "../writer";
import { mayExceedDoubles, newSqliteSlot, sqliteSlot } from "./sqlite-slots";

const PRIVATE_NAME = "shardwise_load";

function targetSql(nameLiteral: string): string {
  return `SELECT t.name AS table_name, t.type AS kind, c.name, c.type, c.pk, c."notnull" AS not_null,
  c.dflt_value IS NOT NULL AS has_default, c.hidden > 1 AS computed,
  c.pk = 1 AND NOT EXISTS (SELECT 1 FROM pragma_index_list(t.name) WHERE origin = 'pk') AS numbered,
  (SELECT sql LIKE '%on%conflict%' FROM sqlite_master WHERE name = t.name) AS may_resolve
FROM pragma_table_list(${nameLiteral}) t, pragma_table_xinfo(t.name) c
WHERE t.schema = 'main' AND c.hidden <> 1 ORDER BY c.cid`;
}

const FOREIGN_KEYS_SQL = `SELECT c.name AS child, p.name AS parent
FROM sqlite_master c, pragma_foreign_key_list(c.name) k, sqlite_master p
WHERE c.type = 'table' AND p.type = 'table' AND p.name = k."table" COLLATE NOCASE`;

function isInMain(name: TableName): bool {
  return name.parts.length <= 2 && (name.schema == "" || lowerCase(name.schema) == "main");
}

function slotOf(row: Json, dialect: Dialect): Slot {
  const known = sqliteSlot(row.getText("type"));
  const slot = known ? known : new Slot(new Shape(TypeId.Text, "any"), "");
  // A declared type is free text, which SQLite takes in quotes too.
  slot.declared = dialect.quoteText(row.getText("type"));
  slot.name = row.getText("name");
  slot.databaseType = row.getText("type") == "" ? "untyped" : lowerCase(row.getText("type"));
  slot.nullable = !row.getFlag("not_null");
  slot.isInPrimaryKey = row.getInteger("pk") > 0;
  slot.canWiden = false;
  slot.facts = row.setFlag("untyped", known === null);
  if (row.getFlag("has_default")) slot.filling = Filling.Default;
  if (row.getFlag("numbered")) slot.filling = Filling.Identity;
  if (row.getFlag("computed")) slot.filling = Filling.Computed;
  return slot;
}

/** The file has one writer at a time, which cannot commit while it is read. So rows are loaded outside it first. */
export class SqliteWriter extends Writer {
  private encoding: string = "";
  private overrulesConflicts: bool = false;

  constructor(inquiry: Inquiry) {
    super(inquiry, inquiry.settings.dialect);
    this.privateTable = `temp.${PRIVATE_NAME}`;
    this.mostParameters = 800;
    this.hasSavepoints = true;
  }

  static open(inquiry: Inquiry): SqliteWriter | null {
    const writer = new SqliteWriter(inquiry);
    const rows = writer.rows("encoding", "SELECT encoding FROM pragma_encoding");
    if (!rows) return null;
    writer.encoding = rows.at(0).getText("encoding");
    return writer;
  }

  findTarget(name: TableName, id: string): Target | null {
    const rows = isInMain(name) ? this.rows(id, targetSql(this.dialect.quoteText(name.table))) : null;
    if (!rows || rows.length == 0) return null;
    const stored = rows.at(0).getText("table_name");
    const target = new Target("", this.quote(stored), stored);
    target.exists = true;
    this.overrulesConflicts = rows.at(0).getFlag("may_resolve");
    target.isView = rows.at(0).getText("kind") == "view";
    for (let i = 0; i < rows.length; i++) {
      const slot = this.forDriver(slotOf(rows.at(i), this.dialect));
      slot.reference = this.quote(slot.name);
      target.slots.push(slot);
    }
    return target;
  }

  absentTarget(name: TableName): Target {
    if (!isInMain(name))
      fail(OPTION_INVALID, "a SQLite file has no schemas. Leave it out, or put the whole name in quotes.");
    return new Target("", this.quote(name.table), name.table);
  }

  foreignKeysSql(): string {
    return FOREIGN_KEYS_SQL;
  }

  workingTablesQuestion(): Json {
    return rowsQuestion(
      `SELECT name, 1 AS is_own FROM sqlite_master WHERE type = 'table' AND name LIKE '${WORKING_PREFIX}%' ORDER BY 1`,
    );
  }

  newSlot(wanted: Wanted): Slot | null {
    const slot = newSqliteSlot(wanted);
    return slot ? this.forDriver(slot) : null;
  }

  needsExtent(wanted: Wanted): bool {
    return mayExceedDoubles(wanted);
  }

  /** A column that declares no known type takes the data's. */
  adapt(slot: Slot, layout: Layout): Slot | null {
    if (!slot.facts.getFlag("untyped") || layout.depth > 0) return slot;
    const wanted = new Wanted(layout.type);
    const own = layout.type.id == TypeId.Decimal ? sqliteSlot("DECIMAL")! : this.newSlot(wanted)!;
    own.databaseType = slot.databaseType;
    own.canWiden = false;
    // Any name that SQLite does not know, such as STRING or JSON, gives a column the affinity of numbers.
    own.shape.parsesNumbers =
      own.shape.id == TypeId.Text && !["", "any"].includes(lowerCase(slot.facts.getText("type")));
    return own.inPlaceOf(slot);
  }

  /** Attached files must share an encoding. Without the last, a rename fails while a view uses the name that it is about to restore. */
  session(): string[] {
    return [
      `PRAGMA encoding = ${this.dialect.quoteText(this.encoding)}`,
      "PRAGMA foreign_keys = ON",
      "PRAGMA temp_store = FILE",
      "PRAGMA legacy_alter_table = ON",
    ];
  }

  beginJob(_tables: WorkingTables): string[] {
    return ["BEGIN IMMEDIATE"];
  }

  holdJob(_tables: WorkingTables): string[] {
    return ["COMMIT"];
  }

  /**
   * Only now does a task touch the file. One that waits to commit keeps new readers out, so a look at
   * the schema by a task that is still reading the same file would wait for ever.
   */
  beginTask(_slots: Slot[]): string[] {
    return [`ATTACH ${this.dialect.quoteText(this.endpoint.database)} AS target`, "BEGIN IMMEDIATE"];
  }

  /** A transaction that touches only that table holds no lock on the file. */
  rowIdItem(reference: string, plan: WritePlan, _place: i32, count: i32): string {
    return count == 1 && plan.keys.length == 0 ? `${reference} INTEGER PRIMARY KEY` : "";
  }

  createPrivate(slots: Slot[]): string[] {
    return [`CREATE TEMP TABLE ${PRIVATE_NAME} (${columnDefinitions(slots)})`, "BEGIN"];
  }

  beginPublish(plan: WritePlan, alterations: string[]): string[] {
    return (plan.route == Route.Private ? ["COMMIT", "BEGIN IMMEDIATE"] : ["BEGIN IMMEDIATE"]).concat(alterations);
  }

  /** Only a constraint can raise an error outside a trigger. */
  checkBeforeCommit(target: Target): string[] {
    if (!target.exists) return [];
    return [
      "CREATE TEMP TABLE shardwise_keys (holds CONSTRAINT `FOREIGN KEY` CHECK (holds))",
      `INSERT INTO temp.shardwise_keys SELECT 0 FROM pragma_foreign_key_check(${this.dialect.quoteText(target.name)})`,
    ];
  }

  protected comment(_table: string): string[] {
    if (this.settings.options.has("tableComment"))
      this.settings.warn("tableComment is not used: SQLite has no comments.");
    return [];
  }

  /** Node's driver would change some floats, and gets text with a zero character as bytes. */
  protected placeholder(slot: Slot): string {
    if (slot.shape.wire == "product") return "? * ?";
    return slot.shape.id == TypeId.Text && !this.isSpark ? "CAST(? AS TEXT)" : "?";
  }

  emptyTable(target: Target, whileRead: bool): string[] {
    return ["PRAGMA defer_foreign_keys = ON"].concat(super.emptyTable(target, whileRead));
  }

  /** A table's ON CONFLICT would skip or replace rows in silence. Overruling it reaches into triggers, so it is not always done. */
  protected insertInto(table: string, slots: Slot[]): string {
    return super.insertInto(table, slots).replace("INSERT", this.overrulesConflicts ? "INSERT OR ABORT" : "INSERT");
  }

  misspeltKeySql(target: Target, key: Slot): string {
    const id = key.shape.id;
    if (id < TypeId.Date || id > TypeId.TimestampTz) return "";
    const start = id == TypeId.Date ? "????-??-??" : id == TypeId.Time ? "??:??:??" : "????-??-?? ??:??:??";
    const zone = id == TypeId.TimestampTz ? "+00:00" : "";
    const name = key.reference;
    const hasFraction = `${name} GLOB '${start}.${"[0-9]".repeat(6)}${zone}' AND ${name} NOT GLOB '*.000000*'`;
    return `SELECT ${name} FROM ${target.reference} WHERE NOT (${name} GLOB '${start}${zone}' OR (${hasFraction})) LIMIT 1`;
  }

  indexStaging(_plan: WritePlan, _keys: Slot[]): string {
    return "";
  }

  indexOrigins(plan: WritePlan): string {
    if (plan.route != Route.Private) return super.indexOrigins(plan);
    return `CREATE INDEX temp.${PRIVATE_NAME}_origin ON ${PRIVATE_NAME} (${plan.origin!.slot.reference})`;
  }

  /** No pragma tells a column's collation, and a compound SELECT takes that of its first part. */
  repeatedKeySql(plan: WritePlan, keys: Slot[]): string {
    if (!plan.target.exists || plan.keys.some((key) => key.isAdded)) return super.repeatedKeySql(plan, keys);
    const names = slotReferences(keys);
    const rows = `SELECT ${names} FROM ${plan.target.reference} WHERE 0 UNION ALL SELECT ${names} FROM ${plan.loadedTable}`;
    return `SELECT ${names} FROM (${rows}) GROUP BY ${names} HAVING COUNT(*) > 1 LIMIT 1`;
  }

  private forDriver(slot: Slot): Slot {
    if (slot.shape.type.isFloat && !this.isSpark) slot.shape.wire = "product";
    slot.shape.holdsZeroCharacter = this.isSpark || this.encoding == "UTF-8";
    return slot;
  }
}
