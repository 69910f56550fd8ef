import { cutInPieces, mutateBytes, mutateHex } from "./mutate-bytes.js";
import { JsonMutator, mutateString, placesIn } from "./mutate-json.js";
import { mutateText, NUMBERS } from "./mutate-text.js";
import { jsonText } from "./repeats.js";

const URLS = [
  "postgresql://ann:p%40ss@db1:5432,db2/shop?sslmode=require&options=-c%20a=b",
  "jdbc:mariadb://[::1]:3306/shop?user=ann&password=x",
  "sqlite:file:a b.db?mode=ro",
  "jdbc:IRIS://db:1972/USER/log.txt:3?username=ann",
  "jdbc:kinetica:URL=https://db:8082/gpudb;UID=ann;PWD=x",
  "kinetica://ann:x@db:9191",
  "odbc:Driver={Some }} Driver};Server=db;PWD={a;b}",
  "jdbc:derby:memory:a;create=true;password=x",
];
const QUERIES = [
  `WITH a AS (SELECT 'x''y' AS "q""r", $t$;$t$, E'\\'' FROM s.t) SELECT * FROM a /* c /* d */ */ ORDER BY 1; -- e`,
  "SELECT DISTINCT TOP 5 `a``b`, [c d], t.* FROM t AS u WHERE a > {d '2024-01-01'} # f\n LIMIT 1",
  "(SELECT id, note FROM fuzzed WHERE id IN (SELECT 1) AND note = 'a') alias",
  'select id from "sales"."Order Items" where {fn now()} > day',
];

const isOp = (op) => (seed) => seed.call.op === op;

function hasFormat(format) {
  const dialects = {
    "postgres-copy": /^postgres/,
    "tagged-rows": /^(sqlite|mariadb)/,
    "kinetica-pages": /^(http|kin)/,
  };
  return ({ call }) => call.op === "openScan" && dialects[format].test(call.request.options.url);
}

function withOptions(seed, options) {
  const { request } = seed.call;
  return { ...seed, call: { ...seed.call, request: { ...request, options: { ...request.options, ...options } } } };
}

function brokenText(random, { call }) {
  const text = jsonText(call);
  const bytes = random.chance(0.5) ? mutateBytes(random, Buffer.from(text)) : Buffer.from(mutateText(random, text));
  return { text: bytes.toString("hex") };
}

function damagedStream(random, seed) {
  const damaged = random.below(seed.inputs.length);
  const streams = seed.inputs.map((pieces) => pieces.join(""));
  streams[damaged] = mutateHex(random, streams[damaged]);
  return { ...seed, inputs: streams.map((hex) => cutInPieces(random, hex)) };
}

function damagedBatches(random, seed) {
  return { ...seed, inputs: [seed.inputs[0].map((hex) => mutateHex(random, hex))] };
}

function damagedMembers(...keys) {
  return (random, seed) => {
    const call = structuredClone(seed.call);
    const [holder, key] = random.pick(placesIn(call).filter((place) => keys.includes(place[1])));
    holder[key] = mutateString(random, holder[key], key);
    return { call };
  };
}

function changedUrl(random, seed) {
  const url = mutateString(random, random.pick(URLS));
  const other = random.pick(["url", "url", "url", "shards", "nodes"]);
  return withOptions(seed, other === "url" ? { url } : { [other]: `${url} ${random.pick(URLS)}` });
}

function changedOptions(specs) {
  const changedOption = (random) => {
    const { names, values, default: usual } = random.pick(specs);
    const value = random.pick([usual, "true", "id", "id, note", random.pick(NUMBERS), ...(values.match(/\w+/g) ?? [])]);
    const name = random.chance(0.05) ? mutateText(random, names[0]) : random.pick(names);
    return [name, random.chance(0.3) ? mutateString(random, value) : value];
  };
  return (random, seed) => {
    const entries = Array.from({ length: 1 + random.below(2) }, () => changedOption(random));
    return withOptions(seed, Object.fromEntries(entries));
  };
}

function changedQuery(random, seed) {
  const source = { table: undefined, dbtable: undefined, query: undefined };
  source[random.pick(["query", "dbtable"])] = mutateString(random, random.pick(QUERIES));
  return withOptions(seed, source);
}

/** Each has a name, says which seeds it starts from, and makes a trial of one. */
export function targetsFor(seeds, optionSpecs) {
  const json = new JsonMutator(seeds.map(({ call }) => call));
  const changedJson = (random, seed) => ({
    ...seed,
    call: json.mutate(random, seed.call),
    during: seed.during?.map((call) => json.mutate(random, call)),
  });
  const operations = new Set(seeds.filter(({ call }) => Object.keys(call).length > 1).map(({ call }) => call.op));
  const hasOptions = ({ call }) => call.request?.options !== undefined;
  return [
    ["broken JSON", () => true, brokenText],
    ...[...operations].sort().map((op) => [`the members of ${op}`, isOp(op), changedJson]),
    ["URLs", hasOptions, changedUrl],
    ["options", hasOptions, changedOptions(optionSpecs)],
    ["SQL", isOp("plan"), changedQuery],
    ["regular expressions", isOp("rewriteHost"), damagedMembers("rule", "host")],
    ["COPY", hasFormat("postgres-copy"), damagedStream],
    ["tagged rows", hasFormat("tagged-rows"), damagedStream],
    ["Kinetica's pages", hasFormat("kinetica-pages"), damagedStream],
    ["Kinetica's replies", ({ call }) => call.op === "http" && call.response, damagedMembers("body")],
    ["trust stores", ({ call }) => call.trustStore, damagedMembers("bytes")],
    ["batches to encode", (seed) => isOp("openLoad")(seed) && seed.inputs[0].length > 0, damagedBatches],
    ["the starts of files", isOp("sniffFile"), damagedMembers("head")],
    ["the records of files", isOp("openPass"), damagedStream],
    ["job files", isOp("readJob"), damagedMembers("bytes")],
  ].map(([name, takes, mutate]) => ({ name, seeds: seeds.filter(takes), mutate }));
}
