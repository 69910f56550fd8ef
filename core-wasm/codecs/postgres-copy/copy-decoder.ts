import { Cause } from "../../errors/cause";
import { failed } from "../../errors/failure";
import { Status } from "../../stages/stage";
import { Batch } from "../batch";
import { ColumnReader, CURSOR_BYTES, CURSORS, CURSORS_END, readBlock, rowsUpTo } from "../block";
import { checkRowLength, Decoder, failMalformed } from "../decoder";
import { readInt16, readInt32, readInt64 } from "./big-endian";
import { columnReader } from "./column-readers";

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

/** Adds a cursor after the first for each whole row, while there is room. Returns their end. */
function findRows(position: i32, end: i32, fields: i32, room: i32, fixedRowBytes: i32): i32 {
  let cursor = CURSORS + CURSOR_BYTES;
  for (; cursor < CURSORS_END && room > 0; cursor += CURSOR_BYTES) {
    const start = position + MESSAGE_HEADER_BYTES;
    const length = readInt32(position + 1) - 4;
    if (length < 2 || length > end - start || <i32>load<u8>(position) != Message.CopyData) break;
    if (readInt16(start) != fields) break;
    position = start + length;
    room -= length + fixedRowBytes;
    store<i32>(cursor, start + 2);
    store<i32>(cursor, position, 4);
  }
  return cursor;
}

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

export class CopyDecoder extends Decoder {
  private readonly readers: ColumnReader[] = [];
  private sawHeader: bool = false;
  private sawTrailer: bool = false;
  private sawCount: bool = false;
  private rowCount: i64 = 0;

  constructor(batch: Batch) {
    super(batch);
    for (let i = 0; i < batch.columns.length; i++) this.readers.push(columnReader(batch.columns[i]));
  }

  decode(): Status {
    while (this.end - this.position >= MESSAGE_HEADER_BYTES) {
      const length = readInt32(this.position + 1) - 4;
      if (!checkRowLength(length)) return Status.Failed;
      const start = this.position + MESSAGE_HEADER_BYTES;
      if (this.end - start < length) break;

      const kind = <i32>load<u8>(this.position);
      this.position = start + length;
      const status =
        kind == Message.CopyData ? this.readRows(start) : this.readOtherMessage(kind, start, start + length);
      if (status != Status.NeedsInput) return status;
    }
    return Status.NeedsInput;
  }

  /** Decodes the row at `start`, and with it as many of the rows after it as are whole and fit. */
  private readRows(start: i32): Status {
    if (!this.sawHeader) start = this.skipFileHeader(start, this.position);
    if (failed()) return Status.Failed;
    if (readInt16(start) == TRAILER && this.position - start == 2) {
      this.sawTrailer = true;
      return Status.NeedsInput;
    }
    const batch = this.batch;
    const fields = max(batch.columns.length, 1);
    store<i32>(CURSORS, start + 2);
    store<i32>(CURSORS, this.position, 4);
    const room = batch.room - (this.position - start) - batch.fixedRowBytes;
    const last = findRows(this.position, this.end, fields, room, batch.fixedRowBytes);
    this.position = load<i32>(last - 4);

    const count = rowsUpTo(last);
    if (readInt16(start) != fields || !readBlock(batch, this.readers, last))
      failMalformed("a row does not fit its columns");
    if (failed()) return Status.Failed;
    this.rowCount += count;
    return batch.keep(count, this.position - start) ? Status.BatchReady : Status.NeedsInput;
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
