import { Cause } from "../../errors/cause";
import { failed } from "../../errors/failure";
import { ColumnBuilder } from "../column-builder";
import { checkRowLength, Decoder, failMalformed, Status } from "../decoder";
import { readArrayField } from "./arrays";
import { readInt16, readInt32, readInt64 } from "./big-endian";
import { Field, Wire } from "./fields";

// The input is all that the server sends in reply to COPY TO STDOUT, message framing included:
// unwrapping a message for each row would cost a host more than decoding costs here.
// The server sends one row in each CopyData message, with the file header before the first.

const enum Message {
  NotificationResponse = 0x41,
  CommandComplete = 0x43,
  ErrorResponse = 0x45,
  CopyOutResponse = 0x48,
  NoticeResponse = 0x4e,
  ParameterStatus = 0x53,
  ReadyForQuery = 0x5a,
  CopyDone = 0x63,
  CopyData = 0x64,
}

const enum ErrorField {
  State = 0x43,
  Message = 0x4d,
}

const MESSAGE_HEADER_BYTES = 5;
/** The first eight bytes of the signature, "PGCOPY\n\377". */
const SIGNATURE: i64 = 0x5047434f50590aff;
const FILE_HEADER_BYTES = 19;
const TRAILER = -1;

function readComplaint(start: i32, end: i32): Cause {
  let state = "";
  let message = "";
  for (let field = start, position = start; position < end; position++) {
    if (load<u8>(position) != 0) continue;
    const text = position > field ? String.UTF8.decodeUnsafe(field + 1, position - field - 1) : "";
    if (<i32>load<u8>(field) == ErrorField.State) state = text;
    if (<i32>load<u8>(field) == ErrorField.Message) message = text;
    field = position + 1;
  }
  return new Cause(state, message, "read");
}

/** Returns false unless the bytes from `position` to `end` are exactly one field for each column. */
function readFields(columns: StaticArray<ColumnBuilder>, index: i32, position: i32, end: i32): bool {
  for (let i = 0, count = columns.length; i < count; i++) {
    const builder = unchecked(columns[i]);
    if (builder.wire == Wire.Array) position = readArrayField(builder, index, position, end);
    else position = Field.read(builder, index, position, end);
    if (position < 0) return false;
  }
  return position == end;
}

export class CopyDecoder extends Decoder {
  private sawHeader: bool = false;
  private sawTrailer: bool = false;
  private sawCount: bool = false;
  private rowCount: i64 = 0;

  decode(): Status {
    const batch = this.batch;
    const end = this.end;
    for (let position = this.position; end - position >= MESSAGE_HEADER_BYTES; position = this.position) {
      const length = readInt32(position + 1) - 4;
      if (!checkRowLength(length)) return Status.Failed;
      const start = position + MESSAGE_HEADER_BYTES;
      if (end - start < length) break;
      this.position = start + length;

      const kind = <i32>load<u8>(position);
      if (kind != Message.CopyData) {
        const status = this.readOtherMessage(kind, start, start + length);
        if (status != Status.NeedsInput) return status;
      } else if (this.readRow(start, start + length)) {
        if (batch.keepRow(length)) return Status.BatchReady;
      } else if (failed()) {
        return Status.Failed;
      }
    }
    return Status.NeedsInput;
  }

  /** Returns false for the trailer and after a failure. */
  private readRow(start: i32, end: i32): bool {
    if (!this.sawHeader) start = this.skipFileHeader(start, end);
    const fields = readInt16(start);
    if (fields == TRAILER && end - start == 2) {
      this.sawTrailer = true;
      return false;
    }
    const batch = this.batch;
    const columns = batch.columns;
    batch.openRow();
    this.rowCount++;
    // A SELECT needs one item even when no column is wanted.
    const fits = columns.length == 0 || (fields == columns.length && readFields(columns, batch.rows, start + 2, end));
    if (!fits) failMalformed("a row does not fit its columns");
    return !failed();
  }

  private skipFileHeader(start: i32, end: i32): i32 {
    this.sawHeader = true;
    if (end - start >= FILE_HEADER_BYTES && readInt64(start) == SIGNATURE) {
      const extension = readInt32(start + FILE_HEADER_BYTES - 4);
      if (extension >= 0 && extension <= end - start - FILE_HEADER_BYTES) return start + FILE_HEADER_BYTES + extension;
    }
    failMalformed("it does not start as binary COPY does");
    return end;
  }

  private readOtherMessage(kind: i32, start: i32, end: i32): Status {
    switch (kind) {
      case Message.CopyOutResponse:
      case Message.CopyDone:
      case Message.NoticeResponse:
      case Message.NotificationResponse:
      case Message.ParameterStatus:
        return Status.NeedsInput;
      case Message.CommandComplete:
        this.sawCount = String.UTF8.decodeUnsafe(start, end - start) == `COPY ${this.rowCount}\0`;
        return Status.NeedsInput;
      case Message.ErrorResponse:
        this.complaint = readComplaint(start, end);
        return Status.Failed;
      case Message.ReadyForQuery:
        if (this.sawTrailer && this.sawCount) return Status.Done;
        failMalformed("the rows that arrived are not as many as the server counted");
        return Status.Failed;
      default:
        failMalformed("the server sent a message that has no place in COPY");
        return Status.Failed;
    }
  }
}
