import { Cause } from "../../errors/cause";
import { LIMIT_EXCEEDED, SNAPSHOT_LOST } from "../../errors/codes";
import { fail, failed } from "../../errors/failure";
import { withCommas } from "../../errors/wording";
import { Json } from "../../json/json";
import { AvroReader } from "../../kinetica-api/avro-reader";
import { Envelope } from "../../kinetica-api/envelope";
import { Page } from "../../kinetica-api/page";
import { clearRequest, sqlRequest } from "../../kinetica-api/requests";
import { Status } from "../../stages/stage";
import { Batch } from "../batch";
import { Decoder, failMalformed } from "../decoder";
import { putNext } from "./page-values";

/** A response comes after its HTTP status and its length. */
const FRAME_BYTES = 8;
export const MOST_PAGE_BYTES = 256 * 1024 * 1024;
/** The server drops a paging table that has not been read for so long, in case the client dies. */
const PAGING_MINUTES = "120";

/** Reads the result of one statement from Kinetica, a page at a time. A page holds whole columns, one after another. */
export class PageDecoder extends Decoder {
  private page: Page | null = null;
  private rowsLeft: i32 = 0;
  private countsMilliseconds: bool[] = [];
  /** The rows of the pages so far, and of the whole result as the first page gave them. */
  private offset: i64 = 0;
  private totalRows: i64 = -1;
  private keptTables: string[] = [];

  constructor(
    batch: Batch,
    private readonly pageRows: i32,
    private readonly subject: string,
  ) {
    super(batch);
  }

  /** `nonce` is random, and the same for each page. */
  nextPage(sql: string, nonce: string): Json {
    if (this.keptTables.length == 0) this.keptTables = [`shardwise_page_${nonce}`];
    const options = Json.object()
      .setText("paging_table", this.keptTables[0])
      .setText("paging_table_ttl", PAGING_MINUTES);
    const cleanup = Json.list();
    for (let i = 0; i < this.keptTables.length; i++) cleanup.push(clearRequest(this.keptTables[i]));
    return Json.object()
      .set("request", sqlRequest(sql, this.offset, this.pageRows, options, true))
      .set("cleanup", cleanup);
  }

  decode(): Status {
    while (!failed() && !this.complaint) {
      const page = this.page;
      if (page && this.decodeRows(page)) return failed() ? Status.Failed : Status.BatchReady;
      if (page && !page.hasMore) return failed() ? Status.Failed : Status.Done;
      this.page = null;
      if (!failed() && !this.takeResponse()) return Status.NeedsInput;
    }
    return Status.Failed;
  }

  /** Gives true when the batch is full, and false when the page is used up. */
  private decodeRows(page: Page): bool {
    const batch = this.batch;
    while (this.rowsLeft > 0 && !failed()) {
      let bytes = 0;
      batch.reserve(1);
      for (let i = 0; i < batch.columns.length; i++) {
        bytes += putNext(batch.columns[i], batch.rows, page.columns[i], this.countsMilliseconds[i]);
      }
      this.rowsLeft--;
      if (batch.keep(1, bytes)) return true;
    }
    return false;
  }

  /** Gives false while the response is not all there. Its bytes stay in place until more input is asked for. */
  private takeResponse(): bool {
    if (this.end - this.position < FRAME_BYTES) return false;
    const httpStatus = load<i32>(this.position);
    const length = load<u32>(this.position, 4);
    if (length > <u32>MOST_PAGE_BYTES) {
      fail(LIMIT_EXCEEDED, `a page of ${this.subject} is larger than 256 MiB. Lower egress.batch_size.`);
      return true;
    }
    const start = this.position + FRAME_BYTES;
    if (this.end - start < <i32>length) return false;
    this.position = start + length;
    const envelope = new Envelope(httpStatus, new AvroReader(start, this.position), "read");
    this.complaint = envelope.complaint;
    if (!this.complaint) this.open(new Page(envelope.data));
    return true;
  }

  private open(page: Page): void {
    const wanted = this.batch.columns;
    if (page.isBroken || (page.hasMore && page.rows == 0)) {
      failMalformed("a page is cut short, or does not agree with its schema");
    } else if (page.rows > 0 && wanted.length > 0 && page.columns.length != wanted.length) {
      this.complaint = new Cause("42S22", "the result has other columns than were planned", "read");
    } else {
      this.checkTotal(page);
    }
    this.page = page;
    this.rowsLeft = page.rows;
    this.offset += page.rows;
    if (page.keptTables.length > 0 && this.offset == page.rows) this.keptTables = page.keptTables;
    this.countsMilliseconds = page.columns.map<bool>((column) => column.typeName == "timestamp");
  }

  /** A query of one table is run again for each page. Rows that come or go meanwhile would shift the others. */
  private checkTotal(page: Page): void {
    const isFirst = this.totalRows < 0;
    if (isFirst) this.totalRows = page.totalRows;
    const endsRight = page.hasMore || isFirst || this.offset + page.rows == this.totalRows;
    if (page.totalRows == this.totalRows && endsRight) return;
    const now = page.totalRows == this.totalRows ? this.offset + page.rows : page.totalRows;
    const change = `had ${withCommas(this.totalRows)} rows at its first page and ${withCommas(now)} at a later one`;
    const advice = "Read it again when nothing writes to it, or filter out the rows that are arriving.";
    fail(SNAPSHOT_LOST, `${this.subject} ${change}, so rows could be missed or repeated. ${advice}`);
  }
}
