import { Extent } from "../encoding/extent";
import { Layout } from "../encoding/layout";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Host } from "../options/host";
import { Settings } from "../options/settings";
import { Inquiry, Question } from "../planning/inquiry";
import { ScannedSql } from "../sql/scanner";
import { TableName } from "../sql/table-name";
import { DataType } from "../types/data-type";
import { floatDigits } from "../writing/fit";
import { Order } from "../writing/order";
import { Slot, Wanted } from "../writing/slot";
import { Target } from "../writing/target";
import { WritePlan } from "../writing/write-plan";
import { Dialect } from "./dialect";

/**
 * What a write must know of a database: its names, tables and types.
 * A method that asks the database something gives null, or false, while it waits for the answer.
 */
export abstract class WriteCatalog {
  readonly settings: Settings;
  readonly endpoint: Endpoint;
  /** Whose data it is. A recovery takes that from the job's record. */
  host: Host;
  namesIgnoreCase: bool = true;
  /** Whether the length that a text column declares is one of bytes. */
  countsBytes: bool = false;
  /** Beyond these lengths, `rightSize` and `evolve` choose text with no limit. */
  longestSizedText: i32 = 2048;
  longestWidenedText: i32 = 2048;
  /** Whether `jdbc` would have the database make numbers and booleans of text. */
  parsesText: bool = false;
  /** Whether the transaction that changes the target has been opened by a step of its own. */
  isPublishing: bool = false;

  constructor(
    readonly inquiry: Inquiry,
    readonly dialect: Dialect,
  ) {
    this.settings = inquiry.settings;
    this.endpoint = inquiry.endpoint;
    this.host = inquiry.settings.host;
  }

  get isSpark(): bool {
    return this.host.isSpark;
  }

  // Names

  quote(name: string): string {
    return this.dialect.quoteName(name);
  }

  prefixOf(schema: string): string {
    return schema == "" ? "" : `${this.quote(schema)}.`;
  }

  /** Without quotes. "" if its name has none. */
  schemaOf(target: Target): string {
    return ScannedSql.scan(target.prefix, this.dialect.syntax).at(0).text;
  }

  isTooLong(_name: string): bool {
    return false;
  }

  whyBadColumnName(_name: string): string {
    return "";
  }

  // The catalog

  rows(id: string, sql: string): Json | null {
    const question = new Question(id, sql);
    question.isBare = this.isPublishing;
    return this.inquiry.ask(this.endpoint, question);
  }

  /** Also gives null if there is no such table. `id` names the question. */
  abstract findTarget(name: TableName, id: string): Target | null;

  abstract absentTarget(name: TableName): Target;

  /** For a catalog that has not marked it already. */
  findPrimaryKey(_target: Target): void {}

  /** Refuses early what would fail only after the load. */
  checkTarget(_target: Target, _order: Order): void {}

  /** Lists `child_schema`, `child`, `parent_schema` and `parent`. "" where there is no way to ask. */
  foreignKeysSql(): string {
    return "";
  }

  /**
   * Lists the `schema_name` and `name` of at least the tables that could be working tables. Where tables have owners,
   * also its `owner`, and `is_own` if this user made it.
   */
  abstract workingTablesQuestion(): Json;

  /** Lists the `schema_name` and `name` of the tables in those schemas. "" where none can serve as a template. */
  tablesSql(_schemas: string[]): string {
    return "";
  }

  /** Gives a row if there is such a schema. "" where none can be created. */
  schemaSql(_schema: string): string {
    return "";
  }

  // Types

  /** Null if the database has no such type. */
  abstract newSlot(wanted: Wanted): Slot | null;

  /** Whether a new column's type depends on its values even without `rightSize`. */
  needsExtent(_wanted: Wanted): bool {
    return false;
  }

  /** The declared length that holds the measured texts. */
  lengthOf(extent: Extent): i32 {
    return extent.characters;
  }

  /** For a column that is loaded in different ways for different data. Null if it cannot take this. */
  adapt(slot: Slot, _layout: Layout): Slot | null {
    return slot;
  }

  /** Whether the server can turn the measured floats into a decimal column's values. Most keep only the certain digits. */
  readyForFloats(_slot: Slot, type: DataType, extent: Extent): bool {
    return extent.wholeDigits + extent.places <= floatDigits(type.id);
  }

  /** May narrow the loaded slots to what the database made of their types. */
  checkCreated(_plan: WritePlan): bool {
    return true;
  }
}
