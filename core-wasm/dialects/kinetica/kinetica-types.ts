import { DOUBLE_DIGITS } from "../../encoding/shape";
import { Settings } from "../../options/settings";
import { ColumnType } from "../../kinetica-api/column-type";
import { Column, newColumn } from "../../types/column";
import { DataType, TypeId } from "../../types/data-type";

/**
 * How text is ordered, and what becomes of trailing spaces and of NaN, is not documented. A decimal's literal may be
 * taken for a double.
 */
function addPushdown(column: Column, type: ColumnType): void {
  const read = column.type;
  if (read.isInteger || read.isCalendar) column.comparesExactly().splits();
  else if (read.id == TypeId.Boolean) column.comparesExactly();
  else if (type.isPlainText) column.ownEqualityIsWider = true;
  else if (type.family == "decimal" && read.precision < DOUBLE_DIGITS) column.slack = 1;
}

export function kineticaColumn(name: string, type: ColumnType, settings: Settings): Column {
  // Kinetica's own connector gave a time of day as text.
  const isText = type.family == "time" && settings.host.speaksKinetica;
  const column = newColumn(isText ? new DataType(TypeId.Text) : type.dataType, "any");
  column.name = name;
  column.reference = settings.dialect.quoteName(name);
  column.databaseType = type.name;
  // The bytes of text are not checked by the server, and decimal(18,4) holds a little more than it says.
  column.mayNotFit = column.type.id == TypeId.Text || column.type.id == TypeId.Decimal;
  addPushdown(column, type);
  return column;
}
