import { Cause } from "../errors/cause";
import { QUERY_INVALID, SHARDS_DIFFER, TABLE_NOT_FOUND } from "../errors/codes";
import { whyUnanswered } from "../errors/explain";
import { fail } from "../errors/failure";
import { nearest, quoted } from "../errors/wording";
import { Json } from "../json/json";
import { Endpoint } from "../options/endpoint";
import { QueryShape } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { refuseRepeated } from "../topology/identity";
import { NODES, SHARDS, SYSTEM_KEY } from "../topology/topology";
import { Column, findColumn } from "../types/column";
import { applyCustomSchema, parseColumnTypes } from "../types/custom-schema";
import { Inquiry, Question } from "./inquiry";
import { Relation, Table } from "./relation";
import { Source } from "./source";

/** With more, the first is described, and the others are asked only whether they are like it. */
const MOST_DESCRIBED_APART = 8;

function failNotFound(inquiry: Inquiry, endpoint: Endpoint, source: Source): void {
  const sql = endpoint.dialect.tableNamesSql();
  const rows = sql != "" ? inquiry.ask(endpoint, new Question("tableNames", sql).mayFail()) : Json.list();
  if (!rows) return;
  const names: string[] = [];
  for (let i = 0; i < rows.length; i++) names.push(rows.at(i).getText("name"));
  const close = nearest(source.text, names);
  const advice = close != "" ? `Did you mean ${quoted(close)}?` : "Check its name, its schema and the database.";
  fail(TABLE_NOT_FOUND, `${endpoint.name} has no table or view ${quoted(source.text)}. ${advice}`);
}

/** Gives a repeated name the first free suffix: `id`, `id_2`, `id_3`. */
function makeNamesUnique(columns: Column[]): void {
  const written = new Set<string>();
  const taken = new Set<string>();
  for (let i = 0; i < columns.length; i++) written.add(columns[i].name);
  for (let i = 0; i < columns.length; i++) {
    const base = columns[i].name == "" ? "column" : columns[i].name;
    let name = base;
    for (let n = 2; taken.has(name) || (name != columns[i].name && written.has(name)); n++) name = `${base}_${n}`;
    columns[i].name = name;
    taken.add(name);
  }
}

function resolveQuery(inquiry: Inquiry, endpoint: Endpoint, source: Source): Relation | null {
  const relation = new Relation(endpoint, source.label);
  const columns = endpoint.dialect.describeQuery(inquiry, relation, source.query);
  if (!columns) return null;
  makeNamesUnique(columns);
  relation.query = QueryShape.of(ScannedSql.scan(source.query, endpoint.dialect.syntax));
  relation.columns = columns;
  relation.queryColumns = columns.map<string>((column) => column.reference);
  return relation;
}

/** `isModel` is true for the first of many, to which the others will be likened. */
function resolveOne(
  inquiry: Inquiry,
  endpoint: Endpoint,
  source: Source,
  model: Relation | null,
  isModel: bool,
): Relation | null {
  for (let i = 0; i < source.names.length; i++) {
    const asked = inquiry.questions.length;
    const id = i == 0 ? "table" : "verbatimTable";
    let table = model ? endpoint.dialect.findTwin(inquiry, endpoint, source.names[i], id, model) : null;
    if (!table && inquiry.questions.length == asked)
      table = endpoint.dialect.findTable(inquiry, endpoint, source.names[i], id);
    if (inquiry.questions.length > asked) return null;
    if (!table) continue;
    const relation = new Relation(endpoint, source.label);
    relation.table = table;
    relation.columns = table.columns;
    relation.roughSize = table.roughSize;
    if (!table.isView) relation.storage = table;
    if (isModel && !table.isView) endpoint.dialect.findTwin(inquiry, endpoint, source.names[i], id, relation);
    if (inquiry.questions.length > asked) return null;
    return relation;
  }
  if (source.query != "") return resolveQuery(inquiry, endpoint, source);
  failNotFound(inquiry, endpoint, source);
  return null;
}

function describeColumn(column: Column | null): string {
  return column ? `is ${column.databaseType}` : "is missing";
}

/** Puts a shard's columns in the first shard's order, and refuses any other difference. */
function alignShard(first: Relation, shard: Relation): void {
  if (shard.columns === first.columns) return;
  const all = first.columns.length == shard.columns.length ? first.columns : first.columns.concat(shard.columns);
  const aligned: Column[] = [];
  for (let i = 0; i < all.length; i++) {
    const isInPlace = i < min(first.columns.length, shard.columns.length) && shard.columns[i].name == all[i].name;
    const ours = isInPlace ? all[i] : findColumn(first.columns, all[i].name);
    const theirs = isInPlace ? shard.columns[i] : findColumn(shard.columns, all[i].name);
    if (!ours || !theirs || !ours.type.equals(theirs.type) || ours.sparkType != theirs.sparkType) {
      const here = `${describeColumn(ours)} on ${first.endpoint.name}`;
      const there = `${describeColumn(theirs)} on ${shard.endpoint.name}`;
      fail(SHARDS_DIFFER, `column ${quoted(all[i].name)} ${here} and ${there}. Make the shards alike, or use a query.`);
      return;
    }
    if (theirs.nullable) ours.nullable = true;
    if (i < first.columns.length) aligned.push(theirs);
  }
  shard.columns = aligned;
}

/** A node that does not answer is left out. Without any, `url` serves. */
function reachableNodes(inquiry: Inquiry): Endpoint[] {
  const settings = inquiry.settings;
  const sql = settings.dialect.pingSql();
  const reachable: Endpoint[] = [];
  for (let i = 0; i < settings.endpoints.length; i++) {
    const node = settings.endpoints[i];
    const answer = sql != "" ? inquiry.probe(node, new Question("identity", sql)) : null;
    const cause = answer && answer.has("error") ? Cause.fromJson(answer.get("error")) : null;
    if (cause && cause.whileConnecting) settings.warn(`The node ${whyUnanswered(node, cause)}, and is left out.`);
    else reachable.push(node);
  }
  if (inquiry.halted) return [];
  if (reachable.length > 0) return reachable;
  return [settings.main ? settings.main! : settings.endpoints[0]];
}

/** Asks each endpoint what the source is. All relations have the same columns, in the same order. */
export function resolveRelations(inquiry: Inquiry, source: Source): Relation[] {
  const settings = inquiry.settings;
  const customTypes = parseColumnTypes(settings.options.text("customSchema"), "customSchema");
  const relations: Relation[] = [];
  const endpoints = settings.listOption == NODES ? reachableNodes(inquiry) : settings.endpoints;
  if (settings.listOption == SHARDS) refuseRepeated(inquiry, endpoints, SHARDS);
  const areMany = endpoints.length > MOST_DESCRIBED_APART;
  const hidesSystemKey = settings.dialect.coordinator !== null && !source.text.includes(SYSTEM_KEY);
  for (let i = 0; i < endpoints.length; i++) {
    const model = areMany && i > 0 && relations[0].storage ? relations[0] : null;
    const relation = resolveOne(inquiry, endpoints[i], source, model, areMany && i == 0);
    if (!relation && areMany && i == 0) break;
    if (!relation) continue;
    relations.push(relation);
    if (model && relation.columns === model.storage!.columns) {
      relation.columns = relations[0].columns;
      continue;
    }
    if (hidesSystemKey) relation.columns = relation.columns.filter((column) => column.name != SYSTEM_KEY);
    if (relation.columns.length == 0)
      fail(QUERY_INVALID, `${source.label} has no columns, so there is nothing to read.`);
    applyCustomSchema(customTypes, relation.columns, source.label, settings);
  }
  for (let i = 1; i < relations.length && !inquiry.halted; i++) alignShard(relations[0], relations[i]);
  return relations;
}

/** Finds the stored table under a plain single-table SELECT, or under a view that is one. */
export function resolveStorage(inquiry: Inquiry, relation: Relation): void {
  if (relation.storage) return;
  const dialect = relation.endpoint.dialect;
  const shape = relation.isView
    ? QueryShape.of(ScannedSql.scan(relation.table!.definition, dialect.syntax))
    : relation.query;
  const plain = shape && relation.whyUnwrapped == "" ? shape.plainSelect() : null;
  if (!plain) return;
  const table: Table | null = dialect.findTable(inquiry, relation.endpoint, plain.table, "baseTable");
  if (!table || table.isView) return;
  relation.storage = table;
  if (!relation.isView) relation.plain = plain;
}
