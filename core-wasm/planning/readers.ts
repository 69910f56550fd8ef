import { Json } from "../json/json";
import { ShardRead } from "./shard-read";

function readerJson(read: ShardRead): Json {
  const columns = Json.list();
  for (let i = 0; i < read.output.length; i++) {
    const column = read.output[i];
    const json = Json.object().setText("name", column.name).setText("type", column.type.toString());
    columns.push(json.setText("wire", column.wire).setFlag("converted", column.converted));
  }
  const relation = read.relation;
  const reader = Json.object()
    .setText("endpoint", relation.endpoint.name)
    .setText("source", relation.label)
    .set("columns", columns)
    .setText("guard", relation.endpoint.dialect.typeGuard(relation, read.output));
  const snapshot = read.snapshot;
  if (snapshot) reader.set("snapshot", Json.object().setTexts("setup", snapshot.setup).setText("sql", snapshot.sql));
  return reader;
}

/** For each endpoint, what a host needs to run its partitions. It is no part of the public plan. */
export function readersJson(reads: ShardRead[]): Json {
  const readers = Json.list();
  for (let i = 0; i < reads.length; i++) readers.push(readerJson(reads[i]));
  return readers;
}
