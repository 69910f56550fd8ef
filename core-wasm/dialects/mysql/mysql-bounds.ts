import { Inquiry, Question } from "../../planning/inquiry";
import { Relation } from "../../planning/relation";
import { Size } from "../../splitting/size";
import { Bounds } from "../../splitting/split";
import { evenSteps, strideBetween } from "../../splitting/stride";
import { Column } from "../../types/column";
import { parseInteger } from "../../values/decimal";

// The server cannot sample without scanning. Most integer keys are evenly spread, and a few short
// looks into their index can show that.

const PROBES = 32;
const PROBE_ROWS = 500;
/** Below this, a sample takes no longer. */
const FEWEST_ROWS: f64 = 100000;
/** How much denser than the average a stretch of keys may be. */
const MOST_DENSITY: f64 = 1.3;
/** The share of a partition by which rows may hide between the probes. */
const MOST_UNSEEN: f64 = 0.4;

function probesSql(table: string, key: string, starts: i64[]): string {
  const probes: string[] = [];
  for (let i = 0; i < starts.length; i++) {
    const reach = `SELECT ${key} FROM ${table} WHERE ${key} >= ${starts[i]} ORDER BY ${key} LIMIT 1 OFFSET ${PROBE_ROWS}`;
    probes.push(`SELECT (${reach}) - (${starts[i]}.0) AS width`);
  }
  return probes.join(" UNION ALL ");
}

/** Ranges of equal width, if probes show that they are equally full. Null if not, or not yet. */
export function probedBounds(inquiry: Inquiry, relation: Relation, key: Column, size: Size, count: i32): Bounds | null {
  if (size.storedRows < FEWEST_ROWS) return null;
  const table = relation.storage!.reference;
  const name = key.reference;
  const range = inquiry.ask(
    relation.endpoint,
    new Question("range", `SELECT MIN(${name}) AS low, MAX(${name}) AS high FROM ${table}`),
  );
  const low = range ? parseInteger(range.at(0).getText("low")) : null;
  const high = range ? parseInteger(range.at(0).getText("high")) : null;
  if (!low || !high) return null;
  const probes = probesSql(table, name, [low.signedLow].concat(evenSteps(low.signedLow, high.signedLow, PROBES)));
  const widths = inquiry.ask(relation.endpoint, new Question("probes", probes));
  if (!widths || widths.length < PROBES) return null;

  let densest: f64 = 0;
  let average: f64 = 0;
  for (let i = 0; i < PROBES; i++) {
    const density = PROBE_ROWS / widths.at(i).getNumber("width", Infinity);
    densest = Math.max(densest, density);
    average += density / PROBES;
  }
  const seenRows = average * (<f64>high.signedLow - <f64>low.signedLow);
  if (!(densest <= average * MOST_DENSITY && seenRows >= size.storedRows * (1 - MOST_UNSEEN / count))) return null;
  return strideBetween(low.format(0), high.format(0), key, count, relation.endpoint.dialect);
}
