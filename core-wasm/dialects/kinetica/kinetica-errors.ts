import { Cause, standardCode } from "../../errors/cause";
import * as codes from "../../errors/codes";
import { MALFORMED_STATE } from "../../kinetica-api/envelope";
import { lowerCase } from "../../values/characters";

function hasAny(message: string, phrases: string[]): bool {
  for (let i = 0; i < phrases.length; i++) {
    if (message.includes(phrases[i])) return true;
  }
  return false;
}

/** Kinetica's errors have only words. The states are those of the hosts, and of HTTP statuses. */
export function classifyKinetica(cause: Cause): string {
  if (cause.state == MALFORMED_STATE) return codes.DATA_MALFORMED;
  if (cause.state == "42501") return codes.PERMISSION_DENIED;
  if (cause.state == "57014") return codes.QUERY_CANCELLED;
  // TLS 1.3 judges a client's key only after the handshake has ended.
  if (cause.state.startsWith("08") && cause.message.includes("certificate")) return codes.TLS_FAILED;
  if (cause.state != "" || cause.whileConnecting) return standardCode(cause);
  const message = lowerCase(cause.message);
  if (hasAny(message, ["unauthorized", "authentication", "insufficient credentials"])) return codes.LOGIN_FAILED;
  if (hasAny(message, ["permission", "access denied"])) return codes.PERMISSION_DENIED;
  if (hasAny(message, ["does not exist", "not found", "could not find"])) {
    return message.includes("column '") ? codes.COLUMN_NOT_FOUND : codes.TABLE_NOT_FOUND;
  }
  return hasAny(message, ["syntax error", "sqlengine"]) ? codes.QUERY_INVALID : codes.QUERY_FAILED;
}

/** Refines `code`, which is what the cause would mean in any database. */
export function classifyKineticaWrite(cause: Cause, code: string): string {
  if (code != codes.WRITE_FAILED) return code;
  const message = lowerCase(cause.message);
  if (message.includes("primary key")) return codes.CONSTRAINT_VIOLATED;
  return message.includes("already exists") ? codes.TABLE_EXISTS : code;
}
