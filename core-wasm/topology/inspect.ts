import { Cause } from "../errors/cause";
import { whyUnanswered } from "../errors/explain";
import { Inquiry } from "../planning/inquiry";
import { digestOf } from "../routing/murmur";
import { byDatabase, hasPrivilege, Shard, Topology } from "./topology";

function whyUnfit(shard: Shard, writes: bool): string {
  const facts = shard.facts;
  if (!facts.has("kind")) return `there is no table ${shard.label}`;
  if (!["r", "p"].includes(facts.getText("kind")))
    return `${shard.label} is no plain table, and may differ from user to user`;
  // The coordinator connects as another user, whom the policies may treat in another way.
  if (facts.getFlag("row_security")) return `${shard.label} has row security`;
  return writes || hasPrivilege(facts, "SELECT") ? "" : `this user lacks SELECT on ${shard.label}`;
}

/** Asks the databases of these shards about them, with the caller's own login. Sets their `facts`, or a reason. */
export function inspectShards(inquiry: Inquiry, topology: Topology, shards: Shard[]): void {
  const coordinator = topology.coordinator!.dialect.coordinator!;
  const groups = byDatabase(shards);
  for (let i = 0; i < groups.length; i++) {
    const group = groups[i];
    const endpoint = group[0].endpoint;
    // Spark plans again with other filters, which leave other shards, and keeps the answers.
    const id = `shards ${digestOf(group.map<string>((shard) => shard.id).join())}`;
    const isAnswered = inquiry.answerTo(endpoint, id) !== null;
    const answer = inquiry.probe(endpoint, coordinator.shardsQuestion(id, isAnswered ? [] : group));
    if (answer && answer.has("error")) {
      const cause = Cause.fromJson(answer.get("error"));
      if (topology.isDirect) topology.hasSilentShard = true;
      topology.goIndirect(`the shard ${whyUnanswered(endpoint, cause)}`);
    }
    for (let j = 0; answer && !answer.has("error") && j < group.length; j++) {
      group[j].facts = answer.get("rows").at(j);
      topology.goIndirect(whyUnfit(group[j], inquiry.settings.writes));
    }
  }
}
