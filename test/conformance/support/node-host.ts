import { makeVector, Table } from "apache-arrow";
import { plan, read, write } from "shardwise";

import { arrowTable } from "../../node/support/arrow.js";
import { readRows } from "../../node/support/rows.js";

const QUIET = { onWarning: () => undefined };

async function* withIdsPlusOne(scan) {
  for await (const batch of scan) {
    const id = makeVector(
      batch
        .getChild("id")
        .toArray()
        .map((value) => value + (typeof value === "bigint" ? 1n : 1)),
    );
    yield* new Table({ id, v: batch.getChild("v") }).batches;
  }
}

export function planOutline({ schema, filters, operations, partitions }) {
  return {
    names: schema.map((field) => field.name),
    verdicts: [...filters, ...operations].map((part) => part.verdict),
    partitions: partitions.length,
  };
}

// A host takes the SDK's options, and gives each value as text.

export function nodeHost(url) {
  return {
    rows: (options) => readRows({ url, ...options }),

    write: (columns, rows, options) => write(arrowTable(columns, rows), { url, ...QUIET, ...options }),

    copy: (from, to) => write(read({ url, ...from }), { url, ...QUIET, ...to }),

    addOneToIds: (table, from, to) => write(withIdsPlusOne(read({ url, table, ...from })), { url, table, ...to }),

    plan: async (options) => planOutline(await plan({ url, ...options })),

    async partitionSizes(options) {
      const sizes = [];
      for (const { sql } of (await plan({ url, ...options })).partitions) {
        sizes.push((await read({ url, query: sql }).toTable()).numRows);
      }
      return sizes;
    },
  };
}
