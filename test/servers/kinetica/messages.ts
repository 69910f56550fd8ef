import { array, map, record, type Schema } from "./avro.js";

// The fields of each request and reply, in their order.

const TEXTS = array("string");
const OPTIONS = map("string");

function message(request: Record<string, Schema>, reply: Record<string, Schema>): { request: Schema; reply: Schema } {
  return { request: record({ ...request, options: OPTIONS }), reply: record({ ...reply, info: OPTIONS }) };
}

export const ENVELOPE = record({
  status: "string",
  message: "string",
  data_type: "string",
  data: "bytes",
  data_str: "string",
});

export const MESSAGES = {
  "/execute/sql": message(
    {
      statement: "string",
      offset: "long",
      limit: "long",
      encoding: "string",
      request_schema_str: "string",
      data: array("bytes"),
    },
    {
      count_affected: "long",
      response_schema_str: "string",
      binary_encoded_response: "bytes",
      json_encoded_response: "string",
      total_number_of_records: "long",
      has_more_records: "boolean",
      paging_table: "string",
    },
  ),
  "/insert/records": message(
    { table_name: "string", list: array("bytes"), list_str: TEXTS, list_encoding: "string" },
    { record_ids: TEXTS, count_inserted: "int", count_updated: "int" },
  ),
  "/show/table": message(
    { table_name: "string" },
    {
      table_name: "string",
      table_names: TEXTS,
      table_descriptions: array(TEXTS),
      type_ids: TEXTS,
      type_schemas: TEXTS,
      type_labels: TEXTS,
      properties: array(map(TEXTS)),
      additional_info: array(OPTIONS),
      sizes: array("long"),
      full_sizes: array("long"),
      join_sizes: array("double"),
      total_size: "long",
      total_full_size: "long",
    },
  ),
  "/has/table": message({ table_name: "string" }, { table_name: "string", table_exists: "boolean" }),
  "/clear/table": message({ table_name: "string", authorization: "string" }, { table_name: "string" }),
  "/show/system/properties": message({}, { property_map: OPTIONS }),
  "/show/system/status": message({}, { status_map: OPTIONS }),
  "/admin/show/shards": message({}, { version: "long", rank: array("int"), tom: array("int") }),
};

export type Path = keyof typeof MESSAGES;

/** The members of all requests. Each has some of them. */
export interface Request {
  statement: string;
  offset: bigint;
  limit: bigint;
  table_name: string;
  list: Buffer[];
  options: Record<string, string | undefined>;
}
