// Few values, many of them awkward, so that random filters keep landing on the edges.

const POOLS = {
  int: ["0", "1", "-1", "7", "2147483647", "-2147483648"],
  big: ["0", "1", "7", "-5", "9007199254740993", "9007199254740992"],
  decimal: ["0.00", "1.00", "0.10", "-0.01", "7.25", "9999999.99", "9999999.98"],
  single: [0, 0.5, Math.fround(0.1), -7, 16777216],
  double: [0, 1, 0.1, 0.1 + 0.2, -2.5, 1e-7, 2 ** 40],
  text: ["", " ", "a", "A", "a ", "ab", "B", "b", "é", "e", "😀", "\uffee", "a%", "a_b", "o'k", "d\\e", "a\tb"],
  flag: [true, false],
  date: ["1999-12-31", "2000-01-01", "2000-01-02", "1000-01-01", "9999-12-31"],
  timestamp: ["1999-12-31 23:59:59.999999", "2000-01-01 00:00:00", "2000-01-01 00:00:00.000001", "2021-03-28 02:30:00"],
};
const SPARK_TYPES = {
  int: "INT",
  big: "BIGINT",
  decimal: "DECIMAL(9,2)",
  single: "FLOAT",
  double: "DOUBLE",
  text: "STRING",
  flag: "BOOLEAN",
  date: "DATE",
  timestamp: "TIMESTAMP_NTZ",
};
// None is beyond a bigint: Spark folds such a comparison to true or false, also for NULL.
const EXACT_LITERALS = [...POOLS.int, ...POOLS.big, ...POOLS.decimal, "0.5", "-0.005", "7.251"];
const PATTERNS = ["a%", "%b", "%a%", "_", "a_b", "%", "", "a\\_%", "%\\\\%", "%'%", "_%_", "é%", "%😀", "% "];
const OPERATORS = ["=", "<>", "<", "<=", ">", ">=", "<=>"];

export const COLUMNS = {
  i: "int",
  j: "big",
  n: "decimal",
  r: "single",
  d: "double",
  s: "text",
  t: "text",
  f: "flag",
  dt: "date",
  ts: "timestamp",
};
const COMPARABLE = [
  ["i", "j", "n"],
  ["r", "d"],
  ["s", "t"],
  ["i", "d"],
  ["dt", "ts"],
];

function quoted(text) {
  return `'${String(text).replaceAll("'", "''")}'`;
}

/** The nearest value that the database can hold. Filters keep the others as literals. */
function storable(value, db) {
  if (value === "9999-12-31" && !db.can("lateYears")) return "2900-12-31";
  const hasMicroseconds = typeof value === "string" && /:\d\d\.\d{6}$/.test(value);
  return hasMicroseconds && !db.can("microseconds") ? value.slice(0, -3) : value;
}

export function randomRows(random, db, count) {
  const special = [...(db.can("nan") ? [NaN] : []), ...(db.can("infinity") ? [Infinity, -Infinity] : [])];
  const value = (kind) =>
    random.chance(0.15) ? null : random.pick(kind === "double" ? [...POOLS.double, ...special] : POOLS[kind]);
  return Array.from({ length: count }, () => Object.values(COLUMNS).map((kind) => storable(value(kind), db)));
}

/** The same rows as a relation in SQL, which no database and no Shardwise has touched. */
export function asValues(rows, db) {
  const kinds = Object.values(COLUMNS).map((kind) => (kind === "single" && !db.can("single") ? "double" : kind));
  const cell = (value, at) => `CAST(${value === null ? "NULL" : quoted(value)} AS ${SPARK_TYPES[kinds[at]]})`;
  return `VALUES ${rows.map((row, index) => `(${index + 1}, ${row.map(cell)})`)} AS t(id, ${Object.keys(COLUMNS)})`;
}

function literal(random, kind) {
  if (random.chance(0.04)) return "NULL";
  if (["int", "big", "decimal"].includes(kind)) return random.pick(EXACT_LITERALS);
  if (kind === "single" || kind === "double") return random.pick([...POOLS.single, ...POOLS.double]).toExponential();
  return kind === "flag" ? String(random.pick(POOLS.flag)) : quoted(random.pick(POOLS[kind]));
}

function comparison(random) {
  const [column, kind] = random.pick(Object.entries(COLUMNS));
  const value = () => literal(random, kind);
  const not = random.pick(["", "NOT "]);
  const family = random.pick(COMPARABLE);
  return random.pick([
    () => `${column} ${random.pick(OPERATORS)} ${value()}`,
    () => `${value()} ${random.pick(OPERATORS)} ${column}`,
    () => `${column} IS ${not}NULL`,
    () => `${column} ${not}IN (${value()}, ${value()}, ${value()})`,
    () => `${column} ${not}BETWEEN ${value()} AND ${value()}`,
    () => `${random.pick(["s", "t"])} ${not}LIKE ${quoted(random.pick(PATTERNS))}`,
    () => `${random.pick(family)} ${random.pick(OPERATORS)} ${random.pick(family)}`,
  ])();
}

/** Brackets are left out at random, so that precedence matters. */
export function randomWhere(random, depth = 3) {
  if (depth === 0 || random.chance(0.3)) return comparison(random);
  const part = () => random.pick(["(%)", "NOT (%)", "%", "NOT %"]).replace("%", () => randomWhere(random, depth - 1));
  return `${part()} ${random.pick(["AND", "OR"])} ${part()}`;
}

export function randomOrder(random) {
  const key = () =>
    `${random.pick(Object.keys(COLUMNS))}${random.pick(["", " DESC"])}${random.pick(["", " NULLS FIRST", " NULLS LAST"])}`;
  return `${key()}, ${key()}, id`;
}

export function randomAggregation(random) {
  const any = () => random.pick(Object.keys(COLUMNS));
  const call = () =>
    random.pick([
      "count(*)",
      `count(${any()})`,
      `min(${any()})`,
      `max(${any()})`,
      `sum(${random.pick(["i", "j", "n", "n", "r", "d"])})`,
      `avg(${random.pick(["i", "j", "n", "d"])})`,
      ...(random.chance(0.3) ? [`count(DISTINCT ${any()})`] : []),
    ]);
  const groups = [...new Set(Array.from({ length: random.below(3) }, any))];
  const where = random.chance(0.4) ? ` WHERE ${comparison(random)}` : "";
  const groupBy = groups.length > 0 ? ` GROUP BY ${groups}` : "";
  return `SELECT ${[...groups, call(), call()]} FROM source${where}${groupBy}`;
}
