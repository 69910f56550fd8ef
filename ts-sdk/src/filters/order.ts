import { ShardwiseError } from "../errors.js";

/** As in Spark, NULL is the smallest value unless `nullsFirst` says otherwise. */
export interface SortKey {
  column: string;
  descending?: boolean;
  nullsFirst?: boolean;
}

export type OrderBy = string | SortKey | readonly (string | SortKey)[];

const KEY =
  /\s*("(?:[^"]|"")+"|`(?:[^`]|``)+`|[^\s,"`]+)(?:\s+(asc|desc))?(?:\s+nulls\s+(first|last))?\s*(,(?=.)|$)/isy;

export function unquoteName(name: string): string {
  const quote = name[0] ?? "";
  return '"`'.includes(quote) ? name.slice(1, -1).replaceAll(quote + quote, quote) : name;
}

function parseOrder(text: string): SortKey[] {
  const keys: SortKey[] = [];
  for (let position = 0; position < text.length || keys.length === 0; position = KEY.lastIndex) {
    KEY.lastIndex = position;
    const [, name, direction, nulls] = KEY.exec(text) ?? [];
    if (name === undefined) {
      const advice = 'Write columns, as in "total DESC NULLS FIRST, id". For an expression, use query.';
      throw new ShardwiseError("OPTION_INVALID", `orderBy cannot be read from character ${position + 1} on. ${advice}`);
    }
    const nullsFirst = nulls === undefined ? undefined : nulls.toLowerCase() === "first";
    keys.push({ column: unquoteName(name), descending: direction?.toLowerCase() === "desc", nullsFirst });
  }
  return keys;
}

export function toSortKeys(orderBy: OrderBy): SortKey[] {
  return [orderBy].flat().flatMap((key) => (typeof key === "string" ? parseOrder(key) : key));
}
