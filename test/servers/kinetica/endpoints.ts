import { array, decode, encode, record, type Schema } from "./avro.js";
import { avroType, baseType, type Column, sent, type Value } from "./columns.js";
import type { Path, Request } from "./messages.js";
import { fullName } from "./sql-text.js";
import { change } from "./statements.js";
import { type Result, Store, type Table } from "./store.js";

const SHARDS = 16384;
/** The vendor's client wants a result from every statement. */
const NO_RESULT: Result = { columns: [{ name: "none", type: "int", nullable: false, properties: [] }], rows: [] };

function recordType({ columns }: Table): Schema {
  return record(Object.fromEntries(columns.map((column) => [column.name, avroType(column)])));
}

function propertiesOf(column: Column): string[] {
  const type = column.type === baseType(column) ? [] : [column.type];
  return ["data", ...type, ...column.properties, ...(column.nullable ? ["nullable"] : [])];
}

function columnarReply({ columns, rows }: Result): object {
  const types = columns.map((column, at): [string, Schema] => [`column_${at + 1}`, array(avroType(column))]);
  const descriptions = { column_headers: array("string"), column_datatypes: array("string") };
  const schema = record({ ...Object.fromEntries(types), ...descriptions }, "generic_response");
  const values = columns.map((column, at) => [`column_${at + 1}`, rows.map((row) => sent(row[at] as Value, column))]);
  const names = { column_headers: columns.map(({ name }) => name), column_datatypes: columns.map(({ type }) => type) };
  return {
    response_schema_str: JSON.stringify(schema),
    binary_encoded_response: encode(schema, { ...Object.fromEntries(values), ...names }),
  };
}

/** What a cluster answers, whichever of its ranks is asked. */
export class Endpoints {
  readonly store = new Store();
  /** The results that are kept for their later pages. */
  readonly pagingTables = new Map<string, Result>();
  /** For each rank its addresses, and for each shard its rank. */
  rankUrls: string[][] = [];
  owners: number[];
  mostRows = 20_000;

  constructor(workerRanks: number[]) {
    this.owners = Array.from(
      { length: SHARDS },
      (_, shard) => workerRanks[(shard >> 1) % workerRanks.length] as number,
    );
  }

  answer(path: Path, request: Request): object {
    switch (path) {
      case "/execute/sql":
        if (/^\s*(SELECT|WITH|\()/i.test(request.statement)) return this.page(request);
        return { ...columnarReply(NO_RESULT), count_affected: change(this.store, request.statement) };
      case "/insert/records":
        return this.insert(request);
      case "/show/table":
        return this.describe(request);
      case "/has/table":
        return { ...request, table_exists: this.store.tables.has(fullName(request.table_name)) };
      case "/clear/table":
        this.pagingTables.delete(request.table_name);
        return request;
      case "/show/system/properties":
        return { property_map: this.properties() };
      case "/show/system/status":
        return { status_map: { system: JSON.stringify({ status: "running" }) } };
      case "/admin/show/shards":
        return { version: 1, rank: this.owners, tom: this.owners.map(() => 0) };
    }
  }

  private properties(): Record<string, string> {
    return {
      "version.gpudb_core_version": "7.2.3.0.0",
      "conf.number_of_hosts": "1",
      "conf.host0_public_urls": "http://127.0.0.1",
      "conf.enable_worker_http_servers": this.rankUrls.length > 1 ? "TRUE" : "FALSE",
      "conf.worker_http_server_urls": this.rankUrls.map((urls) => urls.join()).join(";"),
    };
  }

  /** A query of one table gets no paging table, and is run again for each page. */
  private page({ statement, offset, limit, options }: Request): object {
    const name = options.paging_table ?? "";
    const result = this.pagingTables.get(name) ?? this.store.query(statement);
    const end = Number(offset) + Math.min(limit < 0 ? Infinity : Number(limit), this.mostRows);
    const hasMore = end < result.rows.length;
    if (hasMore && name !== "" && /\b(JOIN|GROUP BY)\b/.test(statement)) this.pagingTables.set(name, result);
    return {
      ...columnarReply({ ...result, rows: result.rows.slice(Number(offset), end) }),
      total_number_of_records: result.rows.length,
      has_more_records: hasMore,
      paging_table: this.pagingTables.has(name) ? name : "",
    };
  }

  private insert({ table_name, list, options }: Request): object {
    const table = this.store.table(fullName(table_name));
    const type = recordType(table);
    const records = list.map((bytes) => decode<Record<string, Value>>(type, bytes));
    const rows = records.map((values) => table.columns.map(({ name }) => values[name] as Value));
    const counts = this.store.insert(table, rows, options.update_on_existing_pk === "true" ? "replace" : "drop");
    return { count_inserted: counts.inserted, count_updated: counts.updated };
  }

  private describe({ table_name, options }: Request): object {
    if (options.no_error_if_not_exists === "true" && !this.store.tables.has(fullName(table_name)))
      return { table_name };
    const table = this.store.table(fullName(table_name));
    return {
      table_name,
      table_names: [table_name],
      table_descriptions: [table.kinds],
      type_ids: ["1"],
      type_schemas: [JSON.stringify(recordType(table))],
      type_labels: [""],
      properties: [Object.fromEntries(table.columns.map((column) => [column.name, propertiesOf(column)]))],
      additional_info: [{ schema_name: table.name.split(".")[0] }],
    };
  }
}
