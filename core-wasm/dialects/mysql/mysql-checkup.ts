import { Findings } from "../../doctor/findings";
import { Json } from "../../json/json";
import { Inquiry, Question } from "../../planning/inquiry";
import { replaced } from "../../values/characters";
import { checksServerName } from "./mysql-connection";

const CHECKUP_SQL = `SELECT version() AS version, CURRENT_USER() AS user_name, DATABASE() AS schema_name, @@local_infile AS loads_files`;

/** A grant on a pattern of databases counts for any of them. */
function isGranted(grants: Json, privilege: string, database: string): bool {
  for (let i = 0; i < grants.length; i++) {
    const parts = grants.at(i).valueAt(0).scalar.substring("GRANT ".length).split(" ON ");
    const scope = parts.length > 1 ? replaced(parts[1].split(" TO ")[0], "\\", "") : "";
    const covers = scope == "*.*" || scope.startsWith(`\`${database}\`.`) || scope.includes("%");
    if (covers && (parts[0] == "ALL PRIVILEGES" || parts[0].split(", ").includes(privilege))) return true;
  }
  return false;
}

function examinePrivileges(facts: Json, grants: Json, findings: Findings): void {
  const user = facts.getText("user_name");
  const database = facts.getText("schema_name");
  const missing: string[] = [];
  const wanted = ["SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "DROP"];
  for (let i = 0; i < wanted.length; i++) {
    if (!isGranted(grants, wanted[i], database)) missing.push(wanted[i]);
  }
  if (missing.length == 0) findings.ok("privileges", `${user} may read and write`);
  else
    findings.warn(
      "privileges",
      `${user} lacks ${missing.join(", ")}`,
      "A read needs SELECT, and an atomic write all of them.",
    );
}

export function examineMysql(inquiry: Inquiry, findings: Findings): void {
  const endpoint = inquiry.endpoint;
  const rows = inquiry.ask(endpoint, new Question("checkup", CHECKUP_SQL));
  const grants = inquiry.ask(endpoint, new Question("grants", "SHOW GRANTS"));
  const tls = inquiry.ask(endpoint, new Question("tls", "SHOW SESSION STATUS LIKE 'Ssl_version'"));
  if (!rows || !grants || !tls) return;
  const version = rows.at(0).getText("version");
  const numbers = version.split(".").concat([""]);
  const release = I32.parseInt(numbers[0]) * 100 + I32.parseInt(numbers[1]);
  // Splitting needs window functions, and a query needs WITH.
  if (release >= (version.includes("MariaDB") ? 1002 : 800)) findings.ok("version", version);
  else findings.problem("version", `${version} is too old`, "Upgrade to MariaDB 10.2, MySQL 8 or later.");
  examinePrivileges(rows.at(0), grants, findings);
  findings.judgeTls(tls.at(0).getText("Value"), checksServerName(endpoint), "sslMode=verify-full with serverSslCert");
  if (!rows.at(0).getFlag("loads_files")) {
    findings.warn(
      "loading",
      "the server forbids LOAD DATA LOCAL, so rows go by INSERT",
      "Set local_infile=1 in the server.",
    );
  }
}
