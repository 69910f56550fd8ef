import type { CatalogKind, Chunk, LoadTarget, Row } from "../core/messages.js";
import type { Client } from "./odbc-package.js";
import { insertsOf, withZeroCharacters } from "./parameters.js";

/** In the order of ODBC's bits for them. */
const ISOLATION_LEVELS = ["READ UNCOMMITTED", "READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE"];

/** The writing side of an ODBC connection. */
export class OdbcWrites {
  private isInTransaction = false;

  constructor(
    private readonly client: Client,
    private readonly timeout: object,
  ) {}

  /** Databases do not share statements for transactions, so the core's stand for calls of the driver. */
  async execute(sql: string): Promise<void> {
    const begin = /^BEGIN(?: ISOLATION LEVEL (.+))?$/.exec(sql);
    if (begin) {
      if (begin[1]) await this.client.setIsolationLevel(1 << ISOLATION_LEVELS.indexOf(begin[1]));
      await this.client.beginTransaction();
      this.isInTransaction = true;
    } else if (sql === "COMMIT") {
      await this.client.commit();
      this.isInTransaction = false;
    } else {
      await this.client.query(sql, this.timeout);
    }
  }

  async load(script: LoadTarget, chunk: Chunk): Promise<void> {
    for (const [sql, parameters] of insertsOf(script, chunk)) {
      await this.client.query(sql, parameters.map(withZeroCharacters), this.timeout);
    }
  }

  /** Both calls give the schema second. The third is a table's name, and the fourth a key's column. */
  async catalog(kind: CatalogKind, [schema, table = ""]: string[]): Promise<Row[]> {
    const rows =
      kind === "tables"
        ? await this.client.tables(null, null, "%", "TABLE")
        : await this.client.primaryKeys(null, schema || null, table);
    const text = (value: unknown): string | null => (typeof value === "string" ? value : null);
    return rows.map((row) => ({ schema_name: text(row[1]), name: text(row[kind === "tables" ? 2 : 3]) }));
  }

  /** Some drivers commit when they are closed. */
  async undo(): Promise<void> {
    if (this.isInTransaction) await this.client.rollback();
  }
}
