import { Coordinator } from "../dialects/coordinator";
import { takeFailure } from "../errors/failure";
import { counted, quoted } from "../errors/wording";
import { Endpoint } from "../options/endpoint";
import { findTopology, relationsOnShards } from "../planning/direct";
import { Inquiry, Question } from "../planning/inquiry";
import { Relation } from "../planning/relation";
import { TableName } from "../sql/table-name";
import { obstacleToAnyWrite } from "../spreading/obstacles";
import { hasPrivilege, SYSTEM_KEY } from "../topology/topology";
import { Findings } from "./findings";

const MOST_TABLES = 100;

/** It takes the steps of a read's planning. */
function examineTable(inquiry: Inquiry, name: TableName, findings: Findings): void {
  const check = `table ${name.schema}.${name.table}`;
  const table = inquiry.endpoint.dialect.findTable(inquiry, inquiry.endpoint, name, "table");
  const relation = new Relation(inquiry.endpoint, name.table);
  relation.table = relation.storage = table;
  if (table) relation.columns = table.columns.filter((column) => column.name != SYSTEM_KEY);
  const topology = table ? findTopology(inquiry, relation) : null;
  if (topology && topology.isDirect) relationsOnShards(inquiry, relation, topology, topology.shards);
  const failure = takeFailure();
  if (failure) findings.problem(check, failure.getText("message"), "");
  if (failure || !topology) return;
  const obstacle = topology.isDirect ? obstacleToAnyWrite(topology, name.table) : "";
  if (!hasPrivilege(topology.facts, "SELECT")) {
    findings.warn(check, "this user may not read all of it", "To go straight, grant SELECT here and on its shards.");
  } else if (!topology.isDirect) {
    findings.warn(
      check,
      `its rows pass through the coordinator, as ${topology.whyIndirect}`,
      "Remove that cause to go straight.",
    );
  } else if (obstacle != "") {
    const fix = "Remove that cause, or write through the coordinator with atomic=false.";
    findings.warn(check, `reads go straight to its shards, and writes cannot, as ${obstacle}`, fix);
  } else {
    findings.ok(check, `reads and writes go straight to its ${counted(topology.shards.length, "shard")}`);
  }
}

function examineTables(inquiry: Inquiry, coordinator: Coordinator, findings: Findings): void {
  const rows = inquiry.ask(inquiry.endpoint, new Question("shardedTables", coordinator.shardedTablesSql()));
  for (let i = 0; rows && i < min(rows.length, MOST_TABLES); i++) {
    const name = TableName.of(rows.at(i).getText("schema_name"), rows.at(i).getText("name"));
    examineTable(inquiry.at(inquiry.endpoint, `table ${i}`), name, findings);
  }
  if (rows && rows.length > MOST_TABLES) {
    findings.warn("tables", `only ${MOST_TABLES} of ${rows.length} were checked`, "Check another with shardwise plan.");
  }
}

/** Examines the sharded tables that the database has the map of. Gives the servers that hold shards, or could. */
export function examineMap(whole: Inquiry, findings: Findings): Endpoint[] {
  const inquiry = whole.at(findings.endpoint, "map");
  const coordinator = findings.endpoint.dialect.coordinator;
  const servers = coordinator ? coordinator.findServers(inquiry) : null;
  const endpoints: Endpoint[] = [];
  for (let i = 0; servers && i < servers.length; i++) {
    const server = servers[i];
    const check = `server ${quoted(server.name)}`;
    // It may be someone else's, and so must not be offered this user's password.
    if (server.servesOthers) findings.ok(check, "it has foreign tables but no shard, and was not contacted");
    else if (server.address == "")
      findings.problem(check, server.whyNoAddress, "Give it host, port and dbname with ALTER SERVER.");
    const endpoint =
      !server.servesOthers && server.address != "" ? inquiry.settings.endpointNamed(server.address) : null;
    if (endpoint) endpoints.push(endpoint);
  }
  if (servers) examineTables(inquiry, coordinator!, findings);
  return endpoints;
}
