import { randomBytes } from "node:crypto";

import { newCore } from "../../../dist/core/load.js";
import { hostOptions, thisHost } from "../../../dist/dialogue/request.js";
import { Conversation } from "../../../dist/dialogue/conversation.js";
import { loaderOf } from "../../../dist/write/load.js";
import { Source } from "../../../dist/write/source.js";
import { Tasks } from "../../../dist/write/tasks.js";

// Each calls `before(question, request)` ahead of each step, and gives the core's last reply. Once that returns "die",
// no step reaches a database and the connections close, as after a kill. There is then no reply.

function feedOf(data) {
  const source = new Source(data);
  return { source, next: source.next.bind(source), sent: () => undefined, lags: () => undefined };
}

async function stepped(op, request, members, { feed, answerHere, before }) {
  let isDead = false;
  const unlessDead = (question) =>
    isDead ? Promise.reject(new Error("The process is dead.")) : answerHere?.(question);
  const conversation = new Conversation(await newCore(), request, { load: loaderOf(feed), answerHere: unlessDead });
  const answer = conversation.answer.bind(conversation);
  conversation.answer = async (question, ask) => {
    if (!isDead && (await before?.(question, request)) === "die") isDead = true;
    return answer(question, ask);
  };
  const reply = await conversation.run(op, members);
  return isDead ? undefined : reply;
}

export function steppedTask(data, request, task, before) {
  return stepped("writeTask", request, { task }, { feed: feedOf(data), before });
}

/** `runTasks(request, question)` may stand in for the SDK's own way to run them. */
export async function steppedWrite(data, options, before, runTasks) {
  const feed = feedOf(data);
  await feed.source.open();
  const write = { job: randomBytes(6).toString("hex"), schema: feed.source.fields };
  const request = { host: thisHost(), options: hostOptions(options), write };
  const run = (question) => runTasks?.(request, question) ?? new Tasks(request, question, feed).run();
  const answerHere = (question) => (question.kind === "tasks" ? run(question).then((rows) => ({ rows })) : undefined);
  return stepped("write", request, {}, { answerHere, before });
}
