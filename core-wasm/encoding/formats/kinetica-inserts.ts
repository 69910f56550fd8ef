import { noteGarbage } from "../../boundary/garbage";
import { Scratch } from "../../codecs/scratch";
import { Json } from "../../json/json";
import { AvroReader } from "../../kinetica-api/avro-reader";
import { LONGEST_LONG, putLong } from "../../kinetica-api/avro-writer";
import { insertClosing, insertOpening } from "../../kinetica-api/requests";
import { mostCompressedBytes, putCompressed } from "../../kinetica-api/snappy";
import { Packer } from "./format";

function putAll(at: i32, start: i32, length: i32): i32 {
  memory.copy(at, start, length);
  return at + length;
}

/** Makes the body of a request to `/insert/records`. */
export class InsertPacker extends Packer {
  private readonly opening: ArrayBuffer;
  private readonly closing: ArrayBuffer;
  private readonly compresses: bool;
  private readonly uncompressed: Scratch = new Scratch();

  constructor(insert: Json) {
    super(max(insert.getInteger("batchRows"), 1));
    this.opening = insertOpening(insert.getText("table"));
    this.closing = insertClosing(insert.getFlag("replacesRows"));
    this.compresses = insert.getFlag("snappy");
  }

  endOfRows(start: i32, end: i32, rows: i32): i32 {
    noteGarbage();
    const reader = new AvroReader(start, end);
    for (let i = 0; i < rows; i++) reader.passBytes();
    return reader.position;
  }

  mostBytes(rowBytes: i32): i32 {
    return mostCompressedBytes(this.opening.byteLength + LONGEST_LONG + rowBytes + this.closing.byteLength);
  }

  pack(at: i32, start: i32, end: i32, rows: i32): i32 {
    if (!this.compresses) return this.putRequest(at, start, end, rows);
    const plain = this.uncompressed.reserve(this.mostBytes(end - start));
    return putCompressed(at, plain, this.putRequest(plain, start, end, rows) - plain);
  }

  free(): void {
    this.uncompressed.free();
  }

  private putRequest(at: i32, start: i32, end: i32, rows: i32): i32 {
    at = putLong(putAll(at, changetype<i32>(this.opening), this.opening.byteLength), rows);
    return putAll(putAll(at, start, end - start), changetype<i32>(this.closing), this.closing.byteLength);
  }
}
