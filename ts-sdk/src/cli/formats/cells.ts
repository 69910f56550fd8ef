import { type Data, DataType, type RecordBatch } from "apache-arrow";

/** A value as it is stored: a decimal unscaled, a date in days, a time in microseconds. */
export type Cell = null | boolean | number | bigint | string | Buffer | Cell[];

type Getter = (row: number) => Cell;

function bytesGetter(data: Data): Getter {
  const values = data.values as Uint8Array;
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  const offsets = data.valueOffsets as Int32Array;
  if (DataType.isUtf8(data.type)) return (row) => bytes.toString("utf8", offsets[row], offsets[row + 1]);
  return (row) => bytes.subarray(offsets[row], offsets[row + 1]);
}

function decimalGetter(data: Data): Getter {
  const values = data.values as Uint32Array;
  const words = new BigInt64Array(values.buffer, values.byteOffset, values.byteLength / 8);
  return (row) => {
    const low = words[2 * row] as bigint;
    const high = words[2 * row + 1] as bigint;
    return high === 0n && low >= 0n ? low : (high << 64n) | BigInt.asUintN(64, low);
  };
}

function listGetter(data: Data): Getter {
  const element = cellGetter(data.children[0] as Data);
  const offsets = data.valueOffsets as Int32Array;
  return (row) => {
    const start = offsets[row] as number;
    return Array.from({ length: (offsets[row + 1] as number) - start }, (_, index) => element(start + index));
  };
}

function valueGetter(data: Data): Getter {
  const type = data.type;
  if (DataType.isUtf8(type) || DataType.isBinary(type)) return bytesGetter(data);
  if (DataType.isDecimal(type)) return decimalGetter(data);
  if (DataType.isList(type)) return listGetter(data);
  const values = data.values as ArrayLike<number | bigint>;
  if (!DataType.isBool(type)) return (row) => values[row] as number | bigint;
  return (row) => (((values[(data.offset + row) >> 3] as number) >> ((data.offset + row) & 7)) & 1) === 1;
}

/** Reads the buffers directly, since Arrow's own getters round timestamps and drop a leading U+FEFF. */
export function cellGetter(data: Data): Getter {
  const get = valueGetter(data);
  return data.nullCount === 0 ? get : (row) => (data.getValid(row) ? get(row) : null);
}

export function columnGetters(batch: RecordBatch): Getter[] {
  return batch.data.children.map(cellGetter);
}
