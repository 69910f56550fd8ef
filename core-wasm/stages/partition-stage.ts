import { Batch, BatchPool } from "../codecs/batch";
import { ColumnBuilder, ColumnReport } from "../codecs/column-builder";
import { Decoder } from "../codecs/decoder";
import { PageDecoder } from "../codecs/kinetica/page-decoder";
import { CopyDecoder } from "../codecs/postgres-copy/copy-decoder";
import { assignCopyWire } from "../codecs/postgres-copy/fields";
import { TaggedRowsDecoder } from "../codecs/tagged-rows/tagged-decoder";
import { taggedWire } from "../codecs/tagged-rows/values";
import { REQUEST_INVALID } from "../errors/codes";
import { fail, failed } from "../errors/failure";
import { FilterBinder } from "../filters/bind";
import { Json } from "../json/json";
import { Settings } from "../options/settings";
import { Column, newColumn } from "../types/column";
import { DataType, TypeId } from "../types/data-type";
import { PartialSumStage } from "./partial-sum-stage";
import { SelectStage } from "./select-stage";
import { Stage } from "./stage";

export function failBadReader(): void {
  fail(REQUEST_INVALID, "the reader is not one that the core gave.");
}

/** `subject` names the partition in errors. */
export function newDecoder(reader: Json, subject: string, settings: Settings, pool: BatchPool): Decoder {
  const isCopy = settings.dialect.wireFormat == "postgres-copy";
  const nullsMisfits = settings.options.text("unrepresentable") == "null";
  const columns = reader.get("columns");
  const builders: ColumnBuilder[] = [];
  for (let i = 0; i < columns.length; i++) {
    const column = columns.at(i);
    const type = DataType.parse(column.getText("type"));
    const report = new ColumnReport(column.getText("name"), subject, nullsMisfits);
    const builder = new ColumnBuilder(type ? type : new DataType(TypeId.Text), report);
    builder.converted = column.getFlag("converted");
    if (!isCopy) builder.wire = taggedWire(column.getText("wire"));
    if (!type || !(isCopy ? assignCopyWire(builder, column.getText("wire")) : builder.wire >= 0)) failBadReader();
    builders.push(builder);
  }
  const batch: Batch = pool.add(builders);
  if (isCopy) return new CopyDecoder(batch);
  if (settings.dialect.wireFormat == "kinetica-pages") {
    const option = settings.options.count("fetchsize") > 0 ? "fetchsize" : "egress.batch_size";
    return new PageDecoder(batch, settings.options.count(option), subject);
  }
  return new TaggedRowsDecoder(batch);
}

function withSelection(input: Stage, reader: Json): Stage {
  const builders = input.batch.columns;
  const listed = reader.get("kept");
  const kept: i32[] = [];
  let keepsAll = listed.length == builders.length && reader.get("filters").length == 0;
  for (let i = 0; i < listed.length; i++) {
    kept.push(I32.parseInt(listed.at(i).scalar));
    if (kept[i] < 0 || kept[i] >= builders.length) failBadReader();
    if (kept[i] != i) keepsAll = false;
  }
  if (keepsAll || failed()) return input;

  const columns: Column[] = [];
  for (let i = 0; i < builders.length; i++) {
    columns.push(newColumn(builders[i].type, ""));
    columns[i].name = builders[i].report.name;
    columns[i].paddedLength = reader.get("columns").at(i).getInteger("paddedLength");
  }
  const all = Json.object()
    .setText("op", "and")
    .set("filters", reader.has("filters") ? reader.get("filters") : Json.list());
  return new SelectStage(input, new FilterBinder(columns, reader.getText("source"), false).bind(all, false, -1), kept);
}

function withPartialSums(input: Stage, reader: Json): Stage {
  const digits: i32[] = [];
  for (let i = 0; i < input.batch.columns.length; i++) {
    const builder = input.batch.columns[i];
    const stated = reader.get("columns").at(i).getInteger("partialDigits");
    digits.push(builder.id == TypeId.Decimal ? min(stated, builder.precision) : 0);
  }
  return digits.some((count) => count > 0) ? new PartialSumStage(input, reader.getInteger("groups"), digits) : input;
}

/** What is done to one partition's rows after they are decoded. */
export function afterDecoding(decoder: Stage, reader: Json): Stage {
  return withSelection(withPartialSums(decoder, reader), reader);
}
