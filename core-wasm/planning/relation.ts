import { Dialect } from "../dialects/dialect";
import { Json, JSON_NULL } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { Size } from "../splitting/size";
import { PlainSelect, QueryShape } from "../sql/query-shape";
import { Select } from "../sql/select";
import { Column } from "../types/column";

/** A table or a view, as the catalog describes it. */
export class Table {
  /** Its quoted name. */
  reference: string = "";
  /** A view's query, or "" where the user may not see it. */
  definition: string = "";
  isView: bool = false;
  columns: Column[] = [];
  /** The catalog's row about it, for the dialect's own later use. */
  facts: Json = JSON_NULL;
  /** What the same question told of its size. */
  roughSize: Size | null = null;

  /** From a row with `schema_name`, `table_name`, `kind` and `definition`. */
  static fromFacts(facts: Json, viewKind: string, dialect: Dialect): Table {
    const table = new Table();
    const schema = dialect.quoteName(facts.getText("schema_name"));
    table.facts = facts;
    table.reference = `${schema}.${dialect.quoteName(facts.getText("table_name"))}`;
    table.isView = facts.getText("kind") == viewKind;
    table.definition = facts.getText("definition");
    return table;
  }
}

/** What one endpoint is asked for: a table, a view or a query. */
export class Relation {
  columns: Column[] = [];
  /** The table or view that was named. Null for a query. */
  table: Table | null = null;
  query: QueryShape | null = null;
  /** The references to the query's columns, in the query's own order. */
  queryColumns: string[] = [];
  /** The stored table that holds the rows, if there is just one. */
  storage: Table | null = null;
  /** Set if the query is a plain SELECT of `storage`. */
  plain: PlainSelect | null = null;

  /** Why the query must be run as it is, with nothing around it. Usually "". */
  whyUnwrapped: string = "";
  /** What the dialect learnt when it described the query. */
  facts: Json = JSON_NULL;
  /** Keeps the questions about it apart from those about other shards of its database. */
  scope: string = "";
  /** What is known of its size without a question of its own. */
  roughSize: Size | null = null;

  constructor(
    readonly endpoint: Endpoint,
    readonly label: string,
  ) {}

  /** Whether `select` can take a condition on `storage`, such as a range of its pages. */
  get reachesStorage(): bool {
    return this.storage !== null && (this.storage === this.table || this.plain !== null);
  }

  get habits(): Json {
    const table = this.table;
    return table ? table.facts : this.facts;
  }

  get canLimit(): bool {
    return this.endpoint.dialect.canLimit(this);
  }

  get isView(): bool {
    const table = this.table;
    return table !== null && table.isView;
  }

  /** Starts a SELECT of the relation, or of those rows whose stored row meets `restriction`. */
  select(restriction: string = ""): Select {
    const table = this.table;
    if (table) return selectFromTable(table).where(restriction);
    const query = this.query!;
    const text = restriction == "" ? query.sql.statement : this.plain!.restrictedTo(restriction);
    return this.endpoint.dialect.selectFromQuery(text, this.queryColumns);
  }
}

export function selectFromTable(table: Table): Select {
  const select = new Select();
  select.from = table.reference;
  return select;
}
