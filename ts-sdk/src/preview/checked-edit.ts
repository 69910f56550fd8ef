import { ShardwiseError } from "../errors.js";
import type { Edit } from "./edit.js";

type Members = Record<string, unknown>;

function isObject(value: unknown): value is Members {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

const CHECKS: Record<keyof Edit, (value: unknown) => boolean> = {
  columns: (value) => Array.isArray(value) && value.every(isText),
  where: isText,
  orderBy: isText,
  limit: isText,
  offset: isText,
  options: (value) => isObject(value) && Object.values(value).every(isText),
  parallelism: Number.isSafeInteger,
  write: (value) => isObject(value) && isText(value.table) && isText(value.mode),
};

function invalid(problem: string): ShardwiseError {
  return new ShardwiseError("REQUEST_INVALID", `the page's request ${problem}.`);
}

/** Lets through only the members of an edit, each of its own type. */
export function checkedEdit(body: string): Edit {
  let given: unknown;
  try {
    given = JSON.parse(body);
  } catch {
    throw invalid("is not JSON");
  }
  if (!isObject(given) || !("options" in given && "parallelism" in given))
    throw invalid("lacks options or parallelism");
  for (const [name, value] of Object.entries(given)) {
    const isValid = Object.hasOwn(CHECKS, name) && CHECKS[name as keyof Edit](value);
    if (!isValid) throw invalid(`has a wrong member, ${JSON.stringify(name)}`);
  }
  return given as unknown as Edit;
}
