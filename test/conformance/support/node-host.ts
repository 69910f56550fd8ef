import { plan, read } from "shardwise";

import { readRows } from "../../node/support/rows.js";

// A host takes the SDK's options, and gives each value as text.

export function nodeHost(url) {
  return {
    rows: (options) => readRows({ url, ...options }),

    async plan(options) {
      const { schema, filters, operations, partitions } = await plan({ url, ...options });
      return {
        names: schema.map((field) => field.name),
        verdicts: [...filters, ...operations].map((part) => part.verdict),
        partitions: partitions.length,
      };
    },

    async partitionSizes(options) {
      const sizes = [];
      for (const { sql } of (await plan({ url, ...options })).partitions) {
        sizes.push((await read({ url, query: sql }).toTable()).numRows);
      }
      return sizes;
    },
  };
}
