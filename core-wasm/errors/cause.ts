import { Json } from "../json/json";
import * as codes from "./codes";

/** Only PostgreSQL's `context` names the column of a bad value, and its `detail` the key that a constraint refused. */
function wholeMessage(cause: Json): string {
  let message = cause.getText("message");
  const context = cause.getText("context");
  const line = context.substring(context.lastIndexOf("\n") + 1);
  const column = line.startsWith("COPY ") ? line.indexOf(", column ") : -1;
  if (column >= 0) message += ` in ${line.substring(column + 2).split(":")[0]}`;
  const detail = cause.getText("state").startsWith("2") ? cause.getText("detail") : "";
  return detail == "" ? message : `${message}. ${detail}`;
}

/** What a driver reported: a SQLSTATE if it had one, its message, and what the host was doing. */
export class Cause {
  constructor(
    readonly state: string,
    readonly message: string,
    readonly stage: string,
    /** The database's own number for the error, or 0. */
    readonly number: i32 = 0,
  ) {}

  static fromJson(json: Json): Cause {
    return new Cause(json.getText("state"), wholeMessage(json), json.getText("stage"), json.getInteger("number"));
  }

  /** A driver for HTTP connects for each request, and says by its state that this was what failed. */
  get whileConnecting(): bool {
    return this.stage == "connect" || this.state == "08001";
  }

  /** The statement was checked during planning, so a complaint about it now means a change. */
  get afterPlanning(): bool {
    return this.stage == "read" || this.stage == "snapshot";
  }
}

function isAboutTls(message: string): bool {
  const words = ["SSL", "TLS", "certificate", "secure connection"];
  for (let i = 0; i < words.length; i++) {
    if (message.includes(words[i])) return true;
  }
  return false;
}

/** The code for a cause that no dialect knows better, from the standard SQLSTATE classes. */
export function standardCode(cause: Cause): string {
  if (cause.state.startsWith("28")) return codes.LOGIN_FAILED;
  if (cause.whileConnecting) return isAboutTls(cause.message) ? codes.TLS_FAILED : codes.CONNECTION_FAILED;
  if (cause.state.startsWith("08")) return codes.CONNECTION_LOST;
  if (cause.state == "42S02") return codes.TABLE_NOT_FOUND;
  if (cause.state == "42S22") return codes.COLUMN_NOT_FOUND;
  if (cause.state.startsWith("42")) return codes.QUERY_INVALID;
  return codes.QUERY_FAILED;
}

/** Refines `code`, which is what the cause would mean in a read. */
// prettier-ignore
export function standardWriteCode(cause: Cause, code: string): string {
  const state = cause.state;
  if (code != codes.QUERY_FAILED && code != codes.QUERY_INVALID) return code;
  if (state.startsWith("23") || state == "44000")      return codes.CONSTRAINT_VIOLATED;
  if (state.startsWith("22"))                          return codes.VALUE_UNREPRESENTABLE;
  if (state.startsWith("40"))                          return codes.TABLE_LOCKED;
  if (["42P07", "42S01", "X0Y32"].includes(state))     return codes.TABLE_EXISTS;
  return state == "2BP01" ? codes.TABLE_IN_USE : codes.WRITE_FAILED;
}
