export type Literal = null | boolean | number | string | { number?: string; bytes?: string; timestamp?: string };

/** A filter that the core has accepted. */
export interface Filter {
  op: string;
  filters?: Filter[];
  filter?: Filter;
  column?: string;
  otherColumn?: string;
  value?: Literal;
  values?: Literal[];
}
