import { read } from "shardwise";

import { textFormatter } from "../../../dist/cli/formats/cell-text.js";
import { columnGetters } from "../../../dist/cli/formats/cells.js";

/** Each value as the text that the CLI prints, which keeps every digit. */
export function textRows(batch) {
  const getters = columnGetters(batch);
  const formatters = batch.schema.fields.map((field) => textFormatter(field.type));
  return Array.from({ length: batch.numRows }, (_, row) =>
    getters.map((get, column) => (get(row) === null ? null : formatters[column](get(row)))),
  );
}

export async function readRows(options) {
  const table = await read({ onWarning: () => undefined, ...options }).toTable();
  return table.batches.flatMap(textRows);
}

/** The first column, in the order in which it was read. */
export async function readColumn(options) {
  return (await readRows(options)).map(([value]) => value);
}

export async function sortedNumbers(options) {
  return (await readColumn(options)).map(Number).sort((left, right) => left - right);
}

export function range(first, last) {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export async function failureOf(promise) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}
