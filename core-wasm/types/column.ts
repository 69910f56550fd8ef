import { COLUMN_NOT_FOUND } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted, suggestion } from "../errors/wording";
import { replaced } from "../values/characters";
import { DataType, TypeId } from "./data-type";

/** Stands for the column in a template such as `{}::text`. */
const PLACEHOLDER = "{}";

/** One column of a source: what it is, how it is fetched, and what SQL may safely do with it. */
export class Column {
  /** The name in the result. */
  name: string = "";
  /** The SQL that refers to it. */
  reference: string = "";
  databaseType: string = "";
  type: DataType = new DataType(TypeId.Text);
  /** The Spark type where it does not follow from `type`, such as `char(3)`. */
  sparkType: string = "";
  nullable: bool = true;
  /** The form in which values arrive. The decoders define the names. */
  wire: string = "";
  /** The select item that makes them arrive so. */
  fetchTemplate: string = PLACEHOLDER;
  /** The exact database type, where bytes of another type would be misread without an error. */
  guardType: string = "";
  /** Whether the database orders it so that ranges of it can split a read. */
  canSplit: bool = false;
  /** What is split, where the column's own order is not steady. */
  keyTemplate: string = PLACEHOLDER;
  /** Whether it leads an index, which makes it the best key to split on. */
  indexed: bool = false;
  leadsPrimaryKey: bool = false;
  /** Whether it can hold a value that `type` cannot, such as an infinite date. */
  mayNotFit: bool = false;
  /** The length to which its text is padded with spaces, or 0. */
  paddedLength: i32 = 0;
  /** Whether a word such as NaN or true may stand for its value. */
  takesLooseText: bool = false;
  /** For a sum of decimals, the precision of what is summed. */
  partialDigits: i32 = 0;
  /** Its type before `customSchema` changed it. Null if it did not. */
  storedType: DataType | null = null;

  /**
   * An expression that compares and sorts exactly as the values that are read do in Spark.
   * With "", nothing about the column's values is pushed down: that is the safe default.
   */
  exactTemplate: string = "";
  /** The like for equality alone, where that needs less and can use an index. */
  equalityTemplate: string = "";
  /** Whether the column's own equality finds at least the exactly equal values, through an index. */
  ownEqualityIsWider: bool = false;
  /** If not 0, the stored value is within this many of the type's units of the one that is read. */
  slack: i64 = 0;
  /** Whether GROUP BY can take that too, and gives it back as it is. */
  groupsByEquality: bool = false;
  /** An expression that is NULL exactly where the value that is read is. "" if the column can be in none. */
  nullTemplate: string = PLACEHOLDER;
  /** Whether the database sorts and groups long values by their start alone. */
  sortsByPrefix: bool = false;
  /** Whether its character set would refuse some literals. */
  asciiLiteralsOnly: bool = false;
  /** Whether it is read as text, and its own equality takes only a UUID. */
  isUuid: bool = false;

  apply(template: string): string {
    return template == PLACEHOLDER ? this.reference : replaced(template, PLACEHOLDER, this.reference);
  }

  get converted(): bool {
    return this.storedType !== null;
  }

  /** The key as the database orders it, which `customSchema` does not change. */
  get asStored(): Column {
    const stored = newColumn(this.converted ? this.storedType! : this.type, this.wire);
    stored.name = this.name;
    stored.reference = this.apply(this.keyTemplate);
    stored.databaseType = this.databaseType;
    stored.indexed = this.indexed;
    return stored;
  }

  get fetched(): string {
    return this.apply(this.fetchTemplate);
  }

  /** Declares that the database compares the column as Spark does. */
  comparesExactly(): Column {
    this.exactTemplate = PLACEHOLDER;
    return this;
  }

  splits(): Column {
    this.canSplit = true;
    return this;
  }

  holdsMoreThanItsType(): Column {
    this.mayNotFit = true;
    return this;
  }

  fetchedAs(template: string): Column {
    this.fetchTemplate = template;
    return this;
  }
}

export function newColumn(type: DataType, wire: string): Column {
  const column = new Column();
  column.type = type;
  column.wire = wire;
  return column;
}

export function columnNames(columns: Column[]): string[] {
  return columns.map<string>((column) => column.name);
}

/** An exact name wins; failing that, the one that differs only in case. Gives -1 if there is neither. */
export function indexOfName(names: string[], name: string): i32 {
  if (names.includes(name)) return names.indexOf(name);
  const wanted = name.toLowerCase();
  let match = -1;
  for (let i = 0; i < names.length; i++) {
    if (names[i].length != name.length || names[i].toLowerCase() != wanted) continue;
    if (match >= 0) return -1;
    match = i;
  }
  return match;
}

export function findColumn(columns: Column[], name: string): Column | null {
  const index = indexOfName(columnNames(columns), name);
  return index >= 0 ? columns[index] : null;
}

/** `use` says where the name came from, as in "partitionColumn". */
export function requireColumn(columns: Column[], name: string, use: string, source: string): Column | null {
  const column = findColumn(columns, name);
  if (column) return column;
  const advice = suggestion(name, columnNames(columns), "columns");
  fail(COLUMN_NOT_FOUND, `${source} has no column ${quoted(name)}, which ${use} names. ${advice}`);
  return null;
}
