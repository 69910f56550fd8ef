import { Findings } from "../../doctor/findings";
import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { sslMode } from "./postgresql-connection";
import { FIRST_VERSION_WITH_PAGE_RANGES } from "./postgresql-size";

const FIRST_VERSION = 120000;

const CHECKUP_SQL = `SELECT current_setting('server_version') AS version, current_setting('server_version_num') AS number,
  quote_ident(current_user) AS user_name, quote_ident(current_schema()) AS schema_name,
  pg_catalog.has_schema_privilege(current_schema(), 'CREATE')::text AS may_create, pg_catalog.pg_is_in_recovery()::text AS standby,
  (SELECT version FROM pg_catalog.pg_stat_ssl WHERE pid = pg_backend_pid() AND ssl) AS tls, count(*)::text AS tables,
  count(*) FILTER (WHERE pg_catalog.has_schema_privilege(relnamespace, 'USAGE')
    AND pg_catalog.has_any_column_privilege(oid, 'SELECT'))::text AS readable
FROM pg_catalog.pg_class WHERE relkind IN ('r', 'p') AND relpersistence <> 't'
  AND relnamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)`;

function examineVersion(facts: Json, findings: Findings): void {
  const version = `PostgreSQL ${facts.getText("version")}`;
  const number = facts.getInteger("number");
  if (number < FIRST_VERSION) findings.problem("version", `${version} is too old`, "Upgrade to 12 or later.");
  else if (number >= FIRST_VERSION_WITH_PAGE_RANGES) findings.ok("version", version);
  else
    findings.warn(
      "version",
      `${version} cannot read ranges of pages, so tables are split by a key`,
      "Upgrade to 14 or later.",
    );
}

function examinePrivileges(facts: Json, findings: Findings): void {
  const user = facts.getText("user_name");
  const schema = facts.getText("schema_name");
  const reads = `${user} may read ${facts.getText("readable")} of ${facts.getText("tables")} tables`;
  if (facts.getInteger("tables") > 0 && facts.getInteger("readable") == 0) {
    findings.problem("privileges", reads, `Run GRANT SELECT ON ... TO ${user}, for each table to read.`);
  } else if (facts.getFlag("standby")) {
    findings.ok("privileges", `${reads}, and a standby takes no writes`);
  } else if (facts.getFlag("may_create")) {
    findings.ok("privileges", `${reads}, and create tables in ${schema}`);
  } else {
    const fix = `For atomic writes, run GRANT CREATE ON SCHEMA ${schema == "" ? "..." : schema} TO ${user}.`;
    findings.warn("privileges", `${reads}, and may not create a working table`, fix);
  }
}

export function examinePostgresql(inquiry: Inquiry, findings: Findings): void {
  const rows = inquiry.ask(inquiry.endpoint, new Question("checkup", CHECKUP_SQL));
  if (!rows) return;
  examineVersion(rows.at(0), findings);
  examinePrivileges(rows.at(0), findings);
  findings.judgeTls(
    rows.at(0).getText("tls"),
    sslMode(inquiry.endpoint) == "verify-full",
    "sslmode=verify-full with sslrootcert",
  );
}
