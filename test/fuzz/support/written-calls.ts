// Valid calls that need no server.

import { readdirSync, readFileSync } from "node:fs";

import { encoded } from "../../node/support/load.js";

export const FILES = JSON.parse(readFileSync(new URL("../../loads/files.json", import.meta.url), "utf8")).cases;
const CASES = new URL("../../cases/", import.meta.url);
const hex = (text) => Buffer.from(text).toString("hex");

export function plannerCalls() {
  return readdirSync(CASES).flatMap((name) => {
    const file = JSON.parse(readFileSync(new URL(name, CASES), "utf8"));
    return file.cases.map(({ op, members, request, options, answers = [] }) => ({
      op: op ?? file.op ?? "plan",
      ...members,
      request: { ...file.request, ...request, options: { ...file.request.options, ...options } },
      answers: [...file.answers, ...answers],
    }));
  });
}

/** For each call that ends in a plan: saving it, opening what was saved, and printing it. */
export function savedPlanCalls(core, calls) {
  return calls.flatMap((call) => {
    try {
      const { request, answers, plan } = core.call("savePlan", { ...call, op: "savePlan" });
      return [
        { ...call, op: "savePlan" },
        { op: "plan", request, answers },
        { op: "planText", plan },
      ];
    } catch (error) {
      if (error.name !== "ShardwiseError") throw error;
      return [];
    }
  });
}

export function sniffingCalls() {
  return FILES.map(({ text, encoding, options }) => ({
    op: "sniffFile",
    request: { host: { kind: "node" }, options: { ...options } },
    file: { name: "data", folders: "year=2024", head: hex(encoded(text, encoding)), isWhole: true },
  }));
}

function trustStore() {
  const name = (text) => text.length.toString(16).padStart(4, "0") + hex(text);
  const date = "0000018000000000";
  const certificate = `${name("X.509")}0000000430820102`;
  const trusted = `00000002${name("authority")}${date}${certificate}`;
  const keyWithChain = `00000001${name("client")}${date}00000002abcd00000002${certificate}${certificate}`;
  return `feedfeed0000000200000002${trusted}${keyWithChain}${"5a".repeat(20)}`;
}

function jobCall() {
  const file = (beside, path, text) => ({ id: `${beside}\n${path}`, path, bytes: hex(text) });
  const job = "# a job\ninclude = base.properties\ntable.name : caf\\u00e9\\\n   s\nsource.sql_file=q.sql\r\n! end";
  return {
    op: "readJob",
    arguments: ["job.properties", "--table.truncate", "true"],
    answers: [
      file("", "job.properties", job),
      file("job.properties", "base.properties", "database.url http://db:9191\nsource.data_format=csv\na\\=b=\\t"),
      file("job.properties", "q.sql", "\ufeffSELECT 1"),
    ],
  };
}

export function otherCalls() {
  const pmml = '<PMML version="4.1"><Header copyright="]]>"/>\n<RegressionModel modelName="m"/></PMML>';
  const iris = { host: { kind: "spark" }, options: { url: "IRIS://db1:1972/USER" } };
  const task = { index: 0, reader: { endpoint: iris.options.url, source: "t" } };
  const cause = { stage: "read", state: "HY000", number: 99, message: "[SQLCODE: <-99>:<denied>] password=secret" };
  return [
    jobCall(),
    {
      op: "explainFailure",
      request: { ...iris, options: { ...iris.options, password: "secret", table: "t" } },
      task,
      cause,
    },
    { op: "options" },
    { op: "http", trustStore: { bytes: trustStore(), password: "secret" } },
    { op: "saveModel", request: { ...iris, model: { name: "My.Model", pmml } }, answers: [] },
    {
      op: "typeFolders",
      folders: ["year=2024/day=2024-02-29/city=K%C3%B6ln", "year=7/day=__HIVE_DEFAULT_PARTITION__"],
    },
    { op: "rewriteHost", rule: "^(?:db|pg)-([a-z]{1,8}?)(\\d+)\\.(.*)$ => worker-$2.$3", host: "db-east12.example" },
    { op: "rewriteHost", rule: "(a|[^\\W1]*)+\\b\\x2e? => <$&$1$$>", host: "aaaaaaaaaaaaaaaaaaaaaaaa.b" },
  ];
}
