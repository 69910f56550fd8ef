import { Json, JSON_NULL } from "../json/json";
import { Settings } from "../options/settings";
import { Decisions } from "../pushdown/decisions";
import { NO_LIMIT } from "../pushdown/ordering";
import { COMPLETE } from "../pushdown/verdict";
import { Topology } from "../topology/topology";
import { Column } from "../types/column";
import { DatabaseRead } from "./divide";
import { ShardRead } from "./shard-read";

// What a host passes back to `openScan`. It is no part of the public plan.

/** A merge has a connection open for each table. With more of them in one database, the rows are sorted again. */
const MOST_MERGED = 16;

function columnJson(column: Column, isPartial: bool): Json {
  const json = Json.object().setText("name", column.name).setText("type", column.type.toString());
  if (column.paddedLength > 0) json.setInteger("paddedLength", column.paddedLength);
  if (isPartial && column.partialDigits > 0) json.setInteger("partialDigits", column.partialDigits);
  return json.setText("wire", column.wire).setFlag("converted", column.converted || column.takesLooseText);
}

/** The result's columns, and after them any that the combiner sorts by, as indexes into `fetched`. */
function keptColumns(read: ShardRead, decisions: Decisions): Json {
  const kept = Json.list();
  for (let i = 0; i < read.output.length; i++) kept.push(Json.integer(read.fetched.indexOf(read.output[i])));
  const keys = read.ordering.keys;
  for (let i = 0; i < keys.length && decisions.sortsLocally; i++)
    kept.push(Json.integer(read.fetched.indexOf(keys[i].column)));
  return kept;
}

/** Each table's guard serves the partitions from its `first` on. */
function guardsJson(reads: ShardRead[], isAggregated: bool): Json {
  const guards = Json.list();
  for (let i = 0; i < reads.length; i++) {
    const read = reads[i];
    const sql = read.relation.endpoint.dialect.typeGuard(
      read.relation,
      isAggregated ? read.aggregation!.inputs : read.fetched,
    );
    if (sql != "" || i > 0) guards.push(Json.object().setInteger("first", read.firstPartition).setText("sql", sql));
  }
  return guards;
}

function columnsJson(read: ShardRead, decisions: Decisions): Json {
  const isPartial = Decisions.isSent(decisions.aggregate) && decisions.aggregate!.verdict != COMPLETE;
  const columns = Json.list();
  for (let i = 0; i < read.fetched.length; i++) columns.push(columnJson(read.fetched[i], isPartial));
  return columns;
}

/** `like` is the reader of a database with the very same columns, or null. */
function readerJson(database: DatabaseRead, like: Json | null, decisions: Decisions, settings: Settings): Json {
  const read = database.first;
  const isAggregated = Decisions.isSent(decisions.aggregate);
  const relation = read.relation;
  const reader = Json.object()
    .setText("endpoint", relation.endpoint.name)
    .setText("source", relation.label)
    .set("columns", like ? like.get("columns") : columnsJson(read, decisions))
    .setInteger("blockRows", relation.endpoint.dialect.blockRows(relation, settings))
    .set("kept", like ? like.get("kept") : keptColumns(read, decisions))
    .set("guards", guardsJson(database.reads, isAggregated));
  if (isAggregated) reader.setInteger("groups", read.aggregation!.groups.length);
  if (!settings.host.isSpark) reader.set("filters", read.filters.remaining);
  const snapshot = database.snapshot;
  if (snapshot) reader.set("snapshot", Json.object().setTexts("setup", snapshot.setup).setText("sql", snapshot.sql));
  return reader;
}

/** A plan may be run long after it was made, when the coordinator has other partitions or other grants. */
function mapCheckJson(topology: Topology, settings: Settings): Json {
  const dialect = topology.coordinator!.dialect;
  const script = dialect.beginQuestion(settings).concat(dialect.coordinator!.mapCheck(topology));
  return Json.object()
    .setText("endpoint", topology.coordinator!.name)
    .setTexts("setup", script.concat(dialect.endQuestion()));
}

export function readersJson(
  databases: DatabaseRead[],
  topology: Topology,
  decisions: Decisions,
  settings: Settings,
): Json {
  const readers = Json.list();
  for (let i = 0; i < databases.length; i++) {
    const isAlike = i > 0 && databases[i].first.relation.columns === databases[i - 1].first.relation.columns;
    readers.push(readerJson(databases[i], isAlike ? readers.at(i - 1) : null, decisions, settings));
  }
  if (topology.coordinator && topology.isDirect) readers.at(0).set("mapCheck", mapCheckJson(topology, settings));
  return readers;
}

/** Null unless all partitions must go through one scan, which orders and counts their rows. */
export function combinerJson(databases: DatabaseRead[], decisions: Decisions, settings: Settings): Json {
  const read = databases[0].first;
  const ordering = read.ordering;
  if (settings.host.isSpark || ordering.isEmpty) return JSON_NULL;
  const keys = Json.list();
  for (let i = 0; i < ordering.keys.length && decisions.sortsLocally; i++) {
    keys.push(
      Json.object()
        .setFlag("descending", ordering.keys[i].descending)
        .setFlag("nullsFirst", ordering.keys[i].nullsFirst),
    );
  }
  const isSkipped = ordering.offset == 0 || Decisions.isSent(decisions.offset);
  const isCut = isSkipped && Decisions.isSent(decisions.limit) && decisions.limit!.verdict == COMPLETE;
  return Json.object()
    .set("keys", keys)
    .setFlag(
      "presorted",
      Decisions.isSent(decisions.order) && databases.every((one) => one.reads.length <= MOST_MERGED),
    )
    .setText("offset", (isSkipped ? 0 : ordering.offset).toString())
    .setText("limit", (isCut ? NO_LIMIT : ordering.limit).toString());
}
