import { SHARDS_DIFFER } from "../errors/codes";
import { fail } from "../errors/failure";
import { quoted } from "../errors/wording";
import { Size } from "../splitting/size";
import { QueryShape } from "../sql/query-shape";
import { ScannedSql } from "../sql/scanner";
import { TableName } from "../sql/table-name";
import { Shard, Topology } from "../topology/topology";
import { Column, columnNames } from "../types/column";
import { applyCustomSchema, parseColumnTypes } from "../types/custom-schema";
import { Inquiry, Question } from "./inquiry";
import { Relation, Table } from "./relation";

/** What shards with the same columns have in common. Only the first of them is asked for it. */
class Likeness {
  table: Table | null = null;
  columns: Column[] = [];
}

/** Puts a coordinator's table, or a plain SELECT of it, in the terms of each shard. */
export class ShardRelations {
  private readonly likenesses: Map<string, Likeness> = new Map();

  constructor(
    private readonly inquiry: Inquiry,
    private readonly relation: Relation,
    private readonly topology: Topology,
    /** Whether the shards differ in which columns can be NULL. */
    private readonly hasOtherNullables: bool,
  ) {}

  /** Null while it waits, and where the shard would give another answer than the coordinator. */
  on(shard: Shard): Relation | null {
    const likeness = this.likenessOf(shard);
    const model = likeness.table;
    if (!model) return null;
    const table = new Table();
    table.reference = shard.reference;
    table.columns = model.columns;
    table.facts = model.facts;
    const own = new Relation(shard.endpoint, this.relation.label);
    own.scope = shard.id;
    own.columns = likeness.columns;
    own.storage = table;
    own.roughSize = Size.rough(shard.facts);
    if (this.relation.query) this.moveQuery(own);
    else own.table = table;
    return own;
  }

  private moveQuery(own: Relation): void {
    const moved = this.relation.query!.movedTo(own.storage!.reference);
    own.query = QueryShape.of(ScannedSql.scan(moved, own.endpoint.dialect.syntax));
    own.plain = own.query!.plainSelect();
    own.queryColumns = this.relation.queryColumns;
    own.facts = this.relation.facts;
  }

  private likenessOf(shard: Shard): Likeness {
    const facts = shard.facts;
    const key = `${facts.getText("kind")} ${facts.getText("layout")} ${facts.getText("habits")} ${facts.getText("nullable")}`;
    if (this.likenesses.has(key)) return this.likenesses.get(key);
    const likeness = new Likeness();
    this.likenesses.set(key, likeness);
    const inquiry = this.inquiry.at(shard.endpoint, shard.id);
    const table = shard.endpoint.dialect.findTable(
      inquiry,
      shard.endpoint,
      TableName.of(shard.schema, shard.table),
      "table",
    );
    if (!table && !inquiry.halted) this.topology.goIndirect(`there is no table ${shard.label}`);
    if (!table) return likeness;
    likeness.table = table;
    likeness.columns = this.relation.query ? this.checkQuery(inquiry, shard, table) : this.align(shard, table);
    return likeness;
  }

  /** The shard's columns in the coordinator's order. It may have more. */
  private align(shard: Shard, table: Table): Column[] {
    const settings = this.inquiry.settings;
    const wanted = this.relation.columns;
    const names = columnNames(table.columns);
    const aligned: Column[] = [];
    for (let i = 0; i < wanted.length; i++) {
      const place = names.indexOf(wanted[i].name);
      if (!this.isAlike(wanted[i], place >= 0 ? table.columns[place] : null, shard)) return aligned;
      aligned.push(table.columns[place]);
    }
    const customTypes = parseColumnTypes(settings.options.text("customSchema"), "customSchema");
    applyCustomSchema(customTypes, aligned, this.relation.label, settings);
    for (let i = 0; i < wanted.length; i++) {
      // The coordinator does not hold a shard to its NOT NULL, and the first shard's columns make the schema.
      aligned[i].nullable = aligned[i].nullable || wanted[i].nullable || this.hasOtherNullables;
      aligned[i].sparkType = wanted[i].sparkType;
      // Spark was told, before any shard was asked, which filters it need not apply.
      if ((aligned[i].exactTemplate == "") == (wanted[i].exactTemplate == "")) continue;
      this.topology.goIndirect(`${shard.label} does not compare ${quoted(wanted[i].name)} as the coordinator does`);
    }
    return aligned;
  }

  private isAlike(ours: Column, theirs: Column | null, shard: Shard): bool {
    const type = ours.converted ? ours.storedType! : ours.type;
    if (theirs && theirs.type.equals(type) && (ours.converted || theirs.paddedLength == ours.paddedLength)) return true;
    const here = `column ${quoted(ours.name)} is ${ours.databaseType} on the coordinator`;
    const there = `${theirs ? `is ${theirs.databaseType}` : "is missing"} in ${shard.label}`;
    fail(SHARDS_DIFFER, `${here} and ${there}. Make them alike, or set direct=false.`);
    return false;
  }

  private checkQuery(inquiry: Inquiry, shard: Shard, table: Table): Column[] {
    const topology = this.topology;
    if (shard.facts.getText("layout") != topology.facts.getText("layout")) {
      topology.goIndirect(
        `the columns of ${shard.label} are not just the coordinator's, so the query could differ there`,
      );
    } else if (shard.facts.getText("habits") != topology.facts.getText("habits")) {
      topology.goIndirect(`${shard.endpoint.name} has another locale, time zone or date style than the coordinator`);
    } else {
      const sql = `${this.relation.query!.movedTo(table.reference)} LIMIT 0`;
      const answer = inquiry.probe(shard.endpoint, new Question("query", sql).describing());
      if (answer && answer.has("error")) topology.goIndirect(`${shard.endpoint.name} cannot run the query by itself`);
    }
    return this.relation.columns;
  }
}
