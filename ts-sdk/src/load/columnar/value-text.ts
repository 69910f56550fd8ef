import { type Data, DataType, makeVector, TimeUnit } from "apache-arrow";

import { textFormatter } from "../../cli/formats/cell-text.js";
import { cellGetter } from "../../cli/formats/cells.js";

const UNIT_NAMES = ["s", "ms", "us", "ns"];

/** A value of a rejected row, with all its digits. */
export function valueText(column: Data, row: number): string | null {
  const type = column.type;
  if (DataType.isNull(type) || !column.getValid(row)) return null;
  const isTime = DataType.isTimestamp(type) || DataType.isTime(type) || DataType.isDuration(type);
  if (isTime && type.unit !== TimeUnit.MICROSECOND)
    return `${(column.values as bigint[])[row]} ${UNIT_NAMES[type.unit]}`;
  const isPlain =
    isTime || DataType.isDecimal(type) || DataType.isBinary(type) || (DataType.isDate(type) && !type.unit);
  if (isPlain) return textFormatter(type)(cellGetter(column)(row));
  return String(makeVector(column).get(row));
}
