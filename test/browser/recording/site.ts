import { newCore } from "../../../dist/core/load.js";
import { Connections } from "../../../dist/dialogue/connections.js";
import { Interview, type Reply } from "../../../dist/dialogue/interview.js";
import type { Question } from "../../../ts-sdk/src/core/messages.js";

/** The databases of one sample, under the names that the page shows. */
export interface Site {
  ask(question: Question): Promise<Reply>;
  close(): Promise<void>;
}

/** `urls` has the real address for each endpoint's name. */
export async function servedSite(urls: Map<string, string>, stop: () => Promise<void> | void): Promise<Site> {
  const core = await newCore();
  return {
    async ask(question) {
      const url = urls.get(question.endpoint);
      if (url === undefined) throw new Error(`The sample has no database ${question.endpoint}.`);
      const request = { host: { kind: "node", parallelism: 1 }, options: { url, table: "any" } } as const;
      const [first] = core.call<{ questions: Question[] }>("plan", { request, answers: [] }).questions;
      const connections = new Connections(core, request, undefined);
      const interview = new Interview(connections);
      await interview.answer({ questions: [{ ...question, endpoint: first?.endpoint ?? "" }], visits: [[0]] });
      await connections.closeAll();
      const { rows, columns, error } = interview.answers[0] ?? {};
      if (error?.stage === "connect") throw new Error(error.message);
      return { rows, columns, error: error && { ...error, message: error.message.slice(0, 200) } };
    },
    close: async () => stop(),
  };
}
