const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const BYTE_UNITS = ["bytes", "KB", "MB", "GB", "TB", "PB"];

export function whole(count: number): string {
  return WHOLE.format(count);
}

export function short(count: number): string {
  return SHORT.format(Math.round(count));
}

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function bytes(count: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(count, 1)) / 3), BYTE_UNITS.length - 1);
  return `${short(count / 1000 ** power)} ${BYTE_UNITS[power]}`;
}

/** The core gives its reasons as clauses. */
export function sentence(clause: string): string {
  const isOption = /^[a-z]+[A-Z]/.test(clause);
  return `${isOption ? clause : clause.charAt(0).toUpperCase() + clause.slice(1)}.`;
}

/** A database's URL without what all shards have in common. */
export function place(endpoint: string): string {
  return endpoint.replace(/^\w+:(\/\/)?/, "").replace(/\/$/, "");
}
