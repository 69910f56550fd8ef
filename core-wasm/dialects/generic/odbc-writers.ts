import { Layout } from "../../encoding/layout";
import { Shape } from "../../encoding/shape";
import { Json } from "../../json/json";
import { Inquiry } from "../../planning/inquiry";
import { TypeId } from "../../types/data-type";
import { epochDay } from "../../values/calendar";
import { DataField } from "../../writing/order";
import { Slot, Wanted } from "../../writing/slot";
import { WorkingTables } from "../../writing/working-tables";
import { WritePlan } from "../../writing/write-plan";
import { MysqlDialect } from "../mysql/mysql-dialect";
import { MysqlWriter } from "../mysql/mysql-writer";
import { PostgresqlDialect } from "../postgresql/postgresql-dialect";
import { takeLock } from "../postgresql/postgresql-locks";
import { PostgresqlWriter } from "../postgresql/postgresql-writer";
import { Writer } from "../writer";
import { accepts } from "./generic-catalog";
import { GenericWriter } from "./generic-writer";

// An ODBC driver makes up the sizes of types, and shows no defaults, zones or engines. So where the
// database turns out to be a known one, its own catalog and statements are used, and only the load differs.

const MOST_PARAMETERS = 2000;

/** Values go as text, which has only the years 1 to 9999, and no lists. */
function forParameters(slot: Slot | null): Slot | null {
  if (!slot || slot.shape.isList) return null;
  const shape = slot.shape;
  if (shape.wire == "uuid") shape.wire = "text";
  if (shape.type.isCalendar) shape.betweenDays(epochDay(1, 1, 1), epochDay(9999, 12, 31)).finiteOnly();
  return slot;
}

class OdbcPostgresqlWriter extends PostgresqlWriter {
  constructor(inquiry: Inquiry) {
    super(inquiry, new PostgresqlDialect());
    this.waitsInTransaction = false;
    this.bytesFromHex = "decode(?, 'hex')";
    this.mostParameters = MOST_PARAMETERS;
    this.isSureOfRows = false;
  }

  newSlot(wanted: Wanted): Slot | null {
    return forParameters(super.newSlot(wanted));
  }

  adapt(slot: Slot, layout: Layout): Slot | null {
    return forParameters(super.adapt(slot, layout));
  }

  /** The driver keeps savepoints, which a chained commit would lose. So the lock is the session's. */
  beginJob(tables: WorkingTables): string[] {
    return [takeLock(tables), "BEGIN"];
  }

  holdJob(_tables: WorkingTables): string[] {
    return ["COMMIT"];
  }

  beginPublish(_plan: WritePlan, alterations: string[]): string[] {
    return this.beginTask([]).concat(alterations);
  }

  loadStatements(table: string, slots: Slot[]): Json {
    return this.insertStatements(table, slots);
  }

  /** The driver would parse a timestamp itself, and drop its zone. */
  protected placeholder(slot: Slot): string {
    const shape = slot.shape;
    if (shape.id < TypeId.Date || shape.id > TypeId.Duration) return super.placeholder(slot);
    return `CAST(CAST(? AS text) AS ${shape.wire})`;
  }
}

class OdbcMysqlWriter extends MysqlWriter {
  constructor(
    inquiry: Inquiry,
    private readonly hasInstants: bool,
  ) {
    super(inquiry, new MysqlDialect());
    this.bytesFromHex = "UNHEX(?)";
    this.mostParameters = MOST_PARAMETERS;
    this.isSureOfRows = false;
  }

  /** A read over ODBC gives a TIMESTAMP as the session's clock time, which must go back as that. */
  adapt(slot: Slot, layout: Layout): Slot | null {
    if (slot.shape.wire != "utc" || this.hasInstants) return super.adapt(slot, layout);
    const shape = new Shape(TypeId.Timestamp, "text").finiteOnly();
    shape.step = slot.shape.step;
    return new Slot(shape, slot.declared).inPlaceOf(slot);
  }
}

/** Null while it waits for answers. */
export function openOdbcWriter(inquiry: Inquiry, fields: DataField[]): Writer | null {
  const endpoint = inquiry.endpoint;
  const isPostgresql = accepts(inquiry, endpoint, "postgresql", "SELECT pg_catalog.pg_backend_pid()");
  const isMysql = accepts(inquiry, endpoint, "mysql", "SELECT @@sql_mode AS `a b`");
  if (inquiry.halted) return null;
  if (isPostgresql) return new OdbcPostgresqlWriter(inquiry);
  if (!isMysql) return new GenericWriter(inquiry);
  return new OdbcMysqlWriter(
    inquiry,
    fields.some((field) => field.typeText.startsWith("timestamptz")),
  );
}
