import { Endpoint } from "../options/endpoint";
import { Cause } from "./cause";
import * as codes from "./codes";
import { fail } from "./failure";
import { hideSecrets } from "./secrets";
import { shortened, withoutFullStop } from "./wording";

const LONGEST_CAUSE = 400;
const READ_ONLY_STATE = "25006";

function whatHappened(code: string, endpoint: string, subject: string): string {
  if (code == codes.LOGIN_FAILED) return `${endpoint} refused the login`;
  if (code == codes.OPTION_INVALID) return `sessionInitStatement failed on ${endpoint}`;
  if (code == codes.CONNECTION_LOST) return `the connection to ${endpoint} was lost while reading ${subject}`;
  if (code == codes.SNAPSHOT_LOST) return `the snapshot of ${endpoint} is gone, so ${subject} cannot be read`;
  return `cannot read ${subject} from ${endpoint}`;
}

export function adviceOnReading(code: string): string {
  if (code == codes.LOGIN_FAILED) return "Check the user, and the password or the keytab and its principal.";
  if (code == codes.CONNECTION_FAILED) return "Check the host and the port, and that the server is running.";
  if (code == codes.CONNECTION_LOST) return "The rows so far are not the whole result: run the read again.";
  if (code == codes.DRIVER_MISSING) return "Install the database's ODBC driver; `odbcinst -q -d` lists those that are.";
  if (code == codes.TLS_FAILED)
    return "Check sslmode and sslrootcert, or Kinetica's ssl.* options, against the server's certificate, or on Kinetica ssl.truststore_jks and ssl.keystore_p12.";
  if (code == codes.TOO_MANY_CONNECTIONS) return "Lower numPartitions, or raise the server's limit.";
  if (code == codes.DATABASE_NOT_FOUND) return "Check the database's name or path in the URL.";
  if (code == codes.TABLE_NOT_FOUND) return "Check the table's name and schema.";
  if (code == codes.TABLE_LOCKED) return "Another connection is changing the table: run the read again after it.";
  if (code == codes.COLUMN_NOT_FOUND) return "Check the column's name.";
  if (code == codes.PERMISSION_DENIED)
    return "Grant this user SELECT on it and the use of its schema, or connect as another user.";
  if (code == codes.QUERY_CANCELLED) return "If it timed out, raise queryTimeout.";
  if (code == codes.DATA_MALFORMED) return "Check that the URL leads to the database, and not to another service.";
  if (code == codes.SCHEMA_CHANGED) return "The table changed after the read was planned: load it again.";
  if (code == codes.SNAPSHOT_LOST) return "Another snapshot could repeat or miss rows: load and read it again.";
  return "Check the statement in the database's own client.";
}

function isStaleMap(endpoint: Endpoint, cause: Cause): bool {
  const coordinator = endpoint.dialect.coordinator;
  return cause.stage == "map" && coordinator !== null && coordinator.isStaleMap(cause);
}

function codeOf(endpoint: Endpoint, cause: Cause): string {
  if (cause.stage == "expired") return codes.SNAPSHOT_LOST;
  if (isStaleMap(endpoint, cause)) return codes.SCHEMA_CHANGED;
  if (cause.stage == "init" && !cause.state.startsWith("08")) return codes.OPTION_INVALID;
  const code = endpoint.dialect.classify(cause);
  const isMissing = code == codes.TABLE_NOT_FOUND || code == codes.COLUMN_NOT_FOUND;
  return isMissing && cause.afterPlanning ? codes.SCHEMA_CHANGED : code;
}

/** The driver's own words, without any secret. */
export function whatWasSaid(endpoint: Endpoint, cause: Cause, code: string): string {
  // Each driver has its own obscure words for this.
  const lacksPassword = !cause.state.startsWith("28") && endpoint.secrets().join("") == "";
  if (code == codes.LOGIN_FAILED && lacksPassword) return "no password was given";
  return withoutFullStop(shortened(hideSecrets(cause.message, endpoint.secrets()), LONGEST_CAUSE).trim());
}

/** Says in a few words why a database gave no answer, where the work goes on without it. */
export function whyUnanswered(endpoint: Endpoint, cause: Cause): string {
  const code = codeOf(endpoint, cause);
  const what = code == codes.LOGIN_FAILED ? "refused the login" : cause.whileConnecting ? "is not reachable" : "failed";
  const said = whatWasSaid(endpoint, cause, code);
  return `${endpoint.name} ${what}${said == "" ? "" : ` (${said})`}`;
}

/** Turns a driver's complaint into the call's coded failure. `subject` is what was being read. */
export function failFromCause(endpoint: Endpoint, subject: string, cause: Cause): void {
  const code = codeOf(endpoint, cause);
  const said = isStaleMap(endpoint, cause)
    ? "its partitions or its privileges are other ones now"
    : whatWasSaid(endpoint, cause, code);
  const advice = cause.state == READ_ONLY_STATE ? "A read may change and lock nothing." : adviceOnReading(code);
  fail(code, `${whatHappened(code, endpoint.name, subject)}: ${said}. ${advice}`);
}
