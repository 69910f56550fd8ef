import { Cause, standardCode, standardWriteCode } from "../../errors/cause";
import * as codes from "../../errors/codes";
import { lowerCase } from "../../values/characters";

const SQLCODE_MARK = "SQLCODE: <";

/** Without its sign, as drivers give it. A message's other words are localised. */
function sqlCode(cause: Cause): i32 {
  const mark = cause.message.indexOf(SQLCODE_MARK);
  return abs(mark >= 0 ? I32.parseInt(cause.message.substring(mark + SQLCODE_MARK.length)) : cause.number);
}

/** The JDBC driver reports a refused login as a broken link, in the server's words. */
function classifyConnecting(cause: Cause): string {
  if (cause.state == "IM002" || cause.state == "01000") return codes.DRIVER_MISSING;
  const isRefused = [402, 417].includes(sqlCode(cause)) || lowerCase(cause.message).includes("access denied");
  return isRefused ? codes.LOGIN_FAILED : standardCode(cause);
}

/** The JDBC driver has the states of ODBC 2. */
export function classifyIris(cause: Cause): string {
  const number = sqlCode(cause);
  if (cause.whileConnecting) return classifyConnecting(cause);
  if (number == 30 || cause.state == "S0002") return codes.TABLE_NOT_FOUND;
  if (number == 99) return codes.PERMISSION_DENIED;
  if (number == 110 || number == 114) return codes.TABLE_LOCKED;
  if (cause.state == "S0022") return codes.COLUMN_NOT_FOUND;
  if ([37, 146, 313, 386].includes(number) || cause.state == "37000") return codes.QUERY_INVALID;
  if (["HY008", "HYT00", "S1008", "S1T00"].includes(cause.state)) return codes.QUERY_CANCELLED;
  return standardCode(cause);
}

export function classifyIrisWrite(cause: Cause): string {
  const number = sqlCode(cause);
  if (number == 119 || number == 120 || number == 121) return codes.CONSTRAINT_VIOLATED;
  if (number == 104 || number == 105) return codes.VALUE_UNREPRESENTABLE;
  return number == 201 ? codes.TABLE_EXISTS : standardWriteCode(cause, classifyIris(cause));
}
