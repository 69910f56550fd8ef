export function allOf(conditions: string[]): string {
  return conditions.filter((condition) => condition != "").join(" AND ");
}

/** A SELECT under construction. Every piece is SQL that a dialect has already quoted. */
export class Select {
  /** A WITH clause and its trailing space, or "". */
  prefix: string = "";
  /** What follows the word SELECT: the user's hint, and a limit in a dialect that has TOP. Each may be "". */
  hint: string = "";
  top: string = "";
  items: string[] = [];
  from: string = "";
  /** Joined by AND, so one that has an OR brings its own brackets. */
  conditions: string[] = [];
  groupBy: string[] = [];
  orderBy: string[] = [];
  /** The dialect's LIMIT clause, or "". */
  rowLimit: string = "";

  where(condition: string): Select {
    this.conditions.push(condition);
    return this;
  }

  selecting(items: string[]): Select {
    this.items = items;
    return this;
  }

  toString(): string {
    const clauses = [`${this.prefix}SELECT`];
    if (this.hint != "") clauses.push(this.hint);
    if (this.top != "") clauses.push(this.top);
    clauses.push(`${this.items.join(", ")} FROM ${this.from}`);
    const condition = allOf(this.conditions);
    if (condition != "") clauses.push("WHERE " + condition);
    if (this.groupBy.length > 0) clauses.push("GROUP BY " + this.groupBy.join(", "));
    if (this.orderBy.length > 0) clauses.push("ORDER BY " + this.orderBy.join(", "));
    if (this.rowLimit != "") clauses.push(this.rowLimit);
    return clauses.join(" ");
  }
}
