import { Dialect } from "../dialects/dialect";
import { Json } from "../json/json";
import { Inquiry, Question } from "../planning/inquiry";
import { Relation } from "../planning/relation";
import { Select } from "../sql/select";
import { Column } from "../types/column";
import { Size } from "./size";
import { Bounds } from "./split";

const POINTS_PER_PARTITION = 32;
const MOST_POINTS = 20000;
const FEWEST_SAMPLED_ROWS: f64 = 20000;
/** With this many sampled rows each, partitions differ by a few percent. */
const SAMPLED_ROWS_PER_PARTITION: f64 = 1000;

/** The database sorts the sample, so the bounds are in the order that its `<` uses. */
function quantilesSql(sample: Select, key: Column, points: i32, dialect: Dialect): string {
  const ranked = `SELECT k, row_number() OVER (ORDER BY k) AS place, count(*) OVER () AS total FROM (${sample}) AS s`;
  const picked = `(place * ${points}) % total < ${points}`;
  return `SELECT ${dialect.keyAsText("k", key)} AS bound FROM (${ranked}) AS r WHERE ${picked} ORDER BY place`;
}

/** Cuts where the keys change, as near as that allows to equal shares of what is left. */
function boundsFromQuantiles(rows: Json, key: Column, count: i32, dialect: Dialect): Bounds {
  const keys: string[] = [];
  for (let i = 0; i < rows.length; i++) {
    if (rows.at(i).has("bound")) keys.push(rows.at(i).getText("bound"));
  }
  const nulls = rows.length - keys.length;
  const bounds = new Bounds();
  let start = 0;
  for (let i = 0; i < keys.length && bounds.literals.length < count - 1;) {
    let next = i + 1;
    while (next < keys.length && keys[next] == keys[i]) next++;
    const share = <f64>(rows.length - start) / (count - bounds.literals.length);
    const held = nulls + i - start;
    if (held > 0 && <f64>held + <f64>(next - i) / 2 > share) {
      bounds.literals.push(dialect.keyLiteral(keys[i], key));
      bounds.shares.push(<f64>held / rows.length);
      start = nulls + i;
    }
    i = next;
  }
  bounds.shares.push(<f64>(rows.length - start) / max(rows.length, 1));
  return bounds;
}

/** Bounds that divide the rows of `rows` evenly, however its keys are spread. */
export function sampleBounds(
  inquiry: Inquiry,
  relation: Relation,
  rows: Select,
  key: Column,
  size: Size,
  count: i32,
): Bounds | null {
  const dialect = relation.endpoint.dialect;
  const wanted = Math.max(FEWEST_SAMPLED_ROWS, SAMPLED_ROWS_PER_PARTITION * count);
  rows.selecting([`${key.reference} AS k`]).where(dialect.usableAsBound(key));
  if (size.expectedRows > wanted) dialect.thinOut(rows, wanted / size.expectedRows, relation, size, count);
  const points = min(count * POINTS_PER_PARTITION, MOST_POINTS);
  const answer = inquiry.ask(relation.endpoint, new Question("keys", quantilesSql(rows, key, points, dialect)));
  return answer ? boundsFromQuantiles(answer, key, count, dialect) : null;
}
