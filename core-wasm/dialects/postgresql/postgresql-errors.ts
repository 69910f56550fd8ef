import { Cause, standardCode } from "../../errors/cause";
import * as codes from "../../errors/codes";

/** The JDBC driver's words for a wrong host name and for a bad key. They lack "TLS", and one has "password". */
const JDBC_TLS_WORDS = ["HostnameVerifier", "hostnameverifier", "SSL key file", "KeyManager", "key manager"];

function classifyConnecting(cause: Cause): string {
  for (let i = 0; i < JDBC_TLS_WORDS.length; i++) {
    if (cause.message.includes(JDBC_TLS_WORDS[i])) return codes.TLS_FAILED;
  }
  // Drivers have no state of their own for a password that is needed and missing.
  return cause.message.includes("password") ? codes.LOGIN_FAILED : standardCode(cause);
}

/** The states are those of Appendix A of PostgreSQL's manual. */
export function classifyPostgresql(cause: Cause): string {
  const state = cause.state;
  if (state == "3D000") return codes.DATABASE_NOT_FOUND;
  if (state == "53300") return codes.TOO_MANY_CONNECTIONS;
  if (state == "42501") return codes.PERMISSION_DENIED;
  if (cause.whileConnecting) return classifyConnecting(cause);
  if (state == "42P01" || state == "3F000") return codes.TABLE_NOT_FOUND;
  if (state == "42703") return codes.COLUMN_NOT_FOUND;
  if (state == "55P03") return codes.TABLE_LOCKED;
  if (state == "57014") return codes.QUERY_CANCELLED;
  if (state.startsWith("57P") || state == "25P03") return codes.CONNECTION_LOST;
  if (cause.afterPlanning) {
    if (["22023", "42704", "55000"].includes(state) && cause.message.includes("snapshot")) return codes.SNAPSHOT_LOST;
    if (state == "42883" || state == "42P10") return codes.SCHEMA_CHANGED;
  }
  return standardCode(cause);
}
