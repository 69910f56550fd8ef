import { Json } from "../json/json";

/** A plan may ask a thousand shards, and needs no connection from one round to the next. */
const MOST_CONNECTIONS_TO_PLAN = 8;

function onlyPlans(operation: string, request: Json): bool {
  return operation == "plan" || operation == "loadTarget" || request.get("write").getFlag("planOnly");
}

/**
 * Tells the host how to ask the reply's questions. Those of one visit share one attempt to connect, as a server
 * that does not answer takes its whole timeout to say so.
 */
export function arrangeRound(operation: string, request: Json, reply: Json): Json {
  if (!reply.has("questions")) return reply;
  const posted = reply.get("questions");
  const questions = Json.list();
  const visits = Json.list();
  const visitTo = new Map<string, Json>();
  const postponed = new Set<string>();
  for (let i = 0; i < posted.length; i++) {
    const endpoint = posted.at(i).getText("endpoint");
    if (!visitTo.has(endpoint)) {
      visitTo.set(endpoint, Json.list());
      visits.push(visitTo.get(endpoint));
    } else if (posted.at(i).getFlag("reconnect")) {
      // Only a visit's start can change the connection. The next call asks again.
      postponed.add(endpoint);
    }
    if (postponed.has(endpoint)) continue;
    visitTo.get(endpoint).push(Json.integer(questions.length));
    questions.push(posted.at(i));
  }
  reply.set("questions", questions).set("visits", visits);
  return onlyPlans(operation, request) ? reply.setInteger("mostConnections", MOST_CONNECTIONS_TO_PLAN) : reply;
}
