import { LIMIT_EXCEEDED } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { mayBeNulled } from "../pushdown/column-rules";
import { Decisions } from "../pushdown/decisions";
import { connectionCount } from "../splitting/partition-count";
import { Size, UNKNOWN } from "../splitting/size";
import { COORDINATOR, NODES } from "../topology/topology";
import { Column } from "../types/column";
import { TypeId } from "../types/data-type";
import { sparkTypeOf } from "../types/spark-type";
import { DatabaseRead } from "./divide";
import { Route } from "./route";
import { ShardRead } from "./shard-read";
import { statementOf } from "./statement";

/** The plan is held several times over on its way to the host. */
const MOST_SQL = 50000000;

function fieldJson(column: Column, settings: Settings): Json {
  return Json.object()
    .setText("name", column.name)
    .setText("type", column.type.toString())
    .setFlag("nullable", column.nullable || mayBeNulled(column, settings) || settings.host.isSpark)
    .setText("databaseType", column.databaseType)
    .setText("sparkType", sparkTypeOf(column, settings));
}

export function schemaJson(columns: Column[], settings: Settings): Json {
  const schema = Json.list();
  for (let i = 0; i < columns.length; i++) schema.push(fieldJson(columns[i], settings));
  return schema;
}

function endpointJson(database: DatabaseRead): Json {
  let read = database.first;
  for (let i = 1; i < database.reads.length && read.split!.slices.length == 1; i++) {
    if (database.reads[i].split!.slices.length > 1) read = database.reads[i];
  }
  return Json.object()
    .setText("endpoint", read.relation.endpoint.name)
    .setText("split", read.split!.method)
    .setText("reason", read.split!.reason)
    .setFlag("sharesSnapshot", database.snapshot !== null)
    .setTexts("notes", read.size!.notes);
}

function consistency(route: Route, endpoints: Json, partitions: i32, settings: Settings): string {
  if (route.via == COORDINATOR) return "Each statement has its own connections to the shards, which share no snapshot.";
  if (partitions == 1) return "One statement reads every row.";
  const risk = "a row whose key changes during the read may be missed or read twice";
  if (route.via == NODES && endpoints.length > 1) return `Nodes cannot share a snapshot, and one may lag, so ${risk}.`;
  const across = endpoints.length > 1 ? " Shards are not read at one common instant." : "";
  if (partitions == endpoints.length) return "One statement reads each shard." + across;
  for (let i = 0; i < endpoints.length; i++) {
    if (endpoints.at(i).getFlag("sharesSnapshot")) return "The partitions of a database share one snapshot." + across;
  }
  return `Connections to ${settings.dialect.name} cannot share a snapshot, so ${risk}.${across}`;
}

/** An upper estimate that leaves filters out, since Spark broadcasts a table that it thinks small. */
function estimatedBytes(read: ShardRead): f64 {
  const size = read.size!;
  if (size.storedRows < 0) return UNKNOWN;
  let bytes = size.storedRows;
  let hasLongValues = false;
  for (let i = 0; i < read.output.length; i++) {
    const type = read.output[i].type;
    bytes += size.storedRows * type.width;
    if (type.isBytes || type.id == TypeId.List) hasLongValues = true;
  }
  return hasLongValues ? Math.max(bytes, size.storedBytes) : bytes;
}

function expectedRows(read: ShardRead, decisions: Decisions, request: Json): f64 {
  const fraction = Decisions.isSent(decisions.sample) ? request.get("sample").getNumber("fraction") : 1;
  const rows = read.size!.expectedRows * fraction;
  if (Decisions.isSent(decisions.aggregate))
    return read.aggregation!.groups.length > 0 ? UNKNOWN : <f64>read.split!.slices.length;
  const most = <f64>read.ordering.limit * read.split!.slices.length;
  return most >= 0 && rows >= 0 ? Math.min(most, rows) : rows;
}

function addEstimate(total: f64, more: f64): f64 {
  return total < 0 || more < 0 ? UNKNOWN : total + more;
}

export function addPartitions(
  plan: Json,
  route: Route,
  databases: DatabaseRead[],
  decisions: Decisions,
  request: Json,
  settings: Settings,
): void {
  const endpoints = Json.list();
  const partitions = Json.list();
  const reads = route.reads;
  let rows: f64 = 0;
  let bytes: f64 = 0;
  let sqlLength = 0;
  for (let i = 0; i < reads.length; i++) {
    const read = reads[i];
    const slices = read.split!.slices;
    const expected = expectedRows(read, decisions, request);
    const hosts = Json.texts(route.preferredHosts(read, settings));
    read.firstPartition = partitions.length;
    for (let j = 0; j < slices.length && !failed(); j++) {
      const sql = statementOf(read, slices[j], decisions, request, settings);
      sqlLength += sql.length;
      if (sqlLength > MOST_SQL)
        fail(
          LIMIT_EXCEEDED,
          "the partitions' statements pass 50 million characters. Use fewer partitions or a shorter filter.",
        );
      const partition = Json.object()
        .setText("endpoint", read.relation.endpoint.name)
        .setText("sql", sql)
        .set("preferredHosts", hosts)
        .setEstimate("estimatedRows", expected < 0 ? UNKNOWN : expected * slices[j].share);
      partitions.push(partition);
    }
    // Each node's size is that of the whole table.
    if (i > 0 && route.via == NODES) continue;
    rows = addEstimate(rows, expected);
    bytes = addEstimate(bytes, estimatedBytes(read));
  }
  for (let i = 0; i < databases.length; i++) endpoints.push(endpointJson(databases[i]));
  const sizes = reads.map<Size>((read) => read.size!);
  plan
    .set("partitions", partitions)
    .set("endpoints", endpoints)
    .setInteger("connections", connectionCount(partitions.length, sizes, settings))
    .setText("consistency", consistency(route, endpoints, partitions.length, settings))
    .setEstimate("estimatedRows", rows)
    .setEstimate("estimatedBytes", bytes);
}
