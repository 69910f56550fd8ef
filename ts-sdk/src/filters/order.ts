/** As in Spark, NULL is the smallest value unless `nullsFirst` says otherwise. */
export interface SortKey {
  column: string;
  descending?: boolean;
  nullsFirst?: boolean;
}

export type OrderBy = string | SortKey | readonly (string | SortKey)[];

export function unquoteName(name: string): string {
  const quote = name[0] ?? "";
  return '"`'.includes(quote) ? name.slice(1, -1).replaceAll(quote + quote, quote) : name;
}
