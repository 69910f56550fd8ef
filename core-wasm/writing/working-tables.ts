import { hexValue, isDigit, isLetter, lowerCase } from "../values/characters";

// docs/writing.md describes these tables. Their names and the ledger's columns are a stored format.

export const WORKING_PREFIX = "shardwise_w";
/** The versions for a job in one database, and for one that is spread over several. */
export const SINGLE_VERSION = 1;
export const SPREAD_VERSION = 2;

/** With this many, a name has 30 characters, which every database takes. */
const ID_DIGITS = 12;
const ROLES = ["job", "rows", "new", "old"];

export function isJobId(text: string): bool {
  for (let i = 0; i < text.length; i++) {
    if (hexValue(text.charCodeAt(i)) < 0) return false;
  }
  return text.length == ID_DIGITS && text == lowerCase(text);
}

/** What the name of a working table says. */
export class WorkingName {
  constructor(
    readonly version: i32,
    readonly job: string,
    readonly role: string,
  ) {}

  /** Null for any other table. */
  static parse(name: string): WorkingName | null {
    const lower = lowerCase(name);
    const parts = lower.startsWith(WORKING_PREFIX) ? lower.substring(WORKING_PREFIX.length).split("_") : [""];
    const version = I32.parseInt(parts[0]);
    if (parts.length != 3 || version.toString() != parts[0] || !isJobId(parts[1])) return null;
    if (version == SINGLE_VERSION && !ROLES.includes(parts[2])) return null;
    if (version == SPREAD_VERSION && !isSpreadRole(parts[2])) return null;
    return new WorkingName(version, parts[1], parts[2]);
  }

  /** The number of its database in a spread job. */
  get site(): i32 {
    return I32.parseInt(this.role.substring(1));
  }
}

function isSpreadRole(role: string): bool {
  const numbers = role.substring(1).replace("p", "");
  for (let i = 0; i < numbers.length; i++) {
    if (!isDigit(numbers.charCodeAt(i))) return false;
  }
  return isDigit(role.charCodeAt(1)) && "jrno".includes(role.charAt(0));
}

/** A database's complaint about a working table is, to the user, one about the table. */
export function withoutWorkingNames(message: string, table: string): string {
  const start = lowerCase(message).indexOf(WORKING_PREFIX);
  if (start < 0) return message;
  let end = start + WORKING_PREFIX.length + "1__".length + ID_DIGITS;
  while (isLetter(message.charCodeAt(end)) || isDigit(message.charCodeAt(end))) end++;
  const name = WorkingName.parse(message.substring(start, end));
  const kept = name && !name.role.startsWith("j") ? message.substring(0, start) + table : message.substring(0, end);
  return kept + withoutWorkingNames(message.substring(end), table);
}

/** The tables of one job in one database. They lie beside its target, and their names need no quotes. */
export class WorkingTables {
  /** A spread job numbers its databases, and its tables in each. */
  constructor(
    readonly prefix: string,
    readonly id: string,
    readonly site: i32 = -1,
    readonly part: i32 = 0,
  ) {}

  get stem(): string {
    return `${WORKING_PREFIX}${this.site < 0 ? SINGLE_VERSION : SPREAD_VERSION}_${this.id}`;
  }

  /** Several databases of a job may be on one server, whose locks they share. */
  get lockName(): string {
    return this.site < 0 ? this.stem : `${this.stem}_${this.site}`;
  }

  /** It has 48 bits. */
  get lockNumber(): i64 {
    return I64.parseInt(this.id, 16) ^ max(this.site, 0);
  }

  /** The job's record, and a row for each task that is complete. */
  get ledger(): string {
    return `${this.prefix}${this.stem}_${this.site < 0 ? "job" : `j${this.site}`}`;
  }

  /** Rows that are to be copied. */
  get rows(): string {
    return this.prefix + this.named("rows");
  }

  /** A table that is to take the target's name. */
  get fresh(): string {
    return this.prefix + this.named("new");
  }

  /** The target that it replaced. */
  get old(): string {
    return this.prefix + this.named("old");
  }

  /** Without the schema. */
  named(role: string): string {
    if (this.site < 0) return `${this.stem}_${role}`;
    return `${this.stem}_${role.charAt(0)}${this.site}${this.part > 0 ? `p${this.part}` : ""}`;
  }
}
