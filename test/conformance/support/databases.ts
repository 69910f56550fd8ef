import { join } from "node:path";

import { inject } from "vitest";

import { scratchFolder } from "../../node/support/files.js";
import { missingForMariadb, missingForOdbc, odbcUrl } from "../../node/support/optional.js";

// A database joins the suite with its column types, its literals and the capabilities that it lacks.
// Each capability is assumed, and a declared lack is tested too.

const STANDARD = {
  types: {
    int: "INTEGER",
    big: "BIGINT",
    decimal: "DECIMAL(9,2)",
    single: "REAL",
    double: "DOUBLE PRECISION",
    text: "VARCHAR(200)",
    flag: "BOOLEAN",
    date: "DATE",
    timestamp: "TIMESTAMP",
  },
  name: (name) => `"${name.replaceAll('"', '""')}"`,
  text: (text) => `'${text.replaceAll("'", "''")}'`,
  lacks: [],
};

const POSTGRESQL = {
  ...STANDARD,
  types: { ...STANDARD.types, longText: "TEXT", instant: "TIMESTAMPTZ", uuid: "UUID" },
  instant: (text) => `'${text}Z'`,
};

const SQLITE = {
  ...STANDARD,
  types: { ...STANDARD.types, text: "TEXT COLLATE NOCASE", longText: "TEXT", instant: "TIMESTAMPTZ" },
  instant: (text) => `'${text}Z'`,
  lacks: ["nan", "single", "exactDecimals", "exactTimestamps"],
};

const MARIADB = {
  types: {
    ...STANDARD.types,
    single: "FLOAT",
    flag: "BIT(1)",
    timestamp: "DATETIME(6)",
    longText: "MEDIUMTEXT",
    instant: "TIMESTAMP(6) NULL",
  },
  name: (name) => `\`${name.replaceAll("`", "``")}\``,
  text: (text) => `_utf8mb4 x'${Buffer.from(text).toString("hex")}'`,
  instant: (text) => `'${text}'`,
  setup: ["SET time_zone = '+00:00'"],
  lacks: ["nan", "infinity"],
};

/** Of a database that it does not know, Shardwise assumes little. */
const GENERIC_LACKS = [
  "textPushdown",
  "textKeys",
  "automaticSplit",
  "exactDecimals",
  "exactTimestamps",
  "longLists",
  "viewCheck",
];

function throughOdbc(database) {
  const { instant: _instant, uuid: _uuid, ...types } = database.types;
  return { ...database, types, lacks: [...database.lacks, ...GENERIC_LACKS] };
}

const UNKNOWN = { ...STANDARD, lacks: [...GENERIC_LACKS, "nan", "infinity"] };
const DERBY = {
  ...UNKNOWN,
  types: { ...STANDARD.types, longText: "CLOB" },
  lacks: [...UNKNOWN.lacks, "commonTables", "longLiterals", "skippedClockTimes"],
};

function fromEnvironment(url) {
  const scheme = url.replace(/^jdbc:/, "").split(":")[0];
  const known = { postgresql: POSTGRESQL, postgres: POSTGRESQL, sqlite: SQLITE, mariadb: MARIADB, mysql: MARIADB }[
    scheme
  ];
  const like = { postgresql: throughOdbc(POSTGRESQL), mariadb: throughOdbc(MARIADB) }[
    process.env.SHARDWISE_TEST_LIKE ?? ""
  ];
  const hosts = known ? ["node", "spark"] : scheme === "odbc" ? ["node"] : ["spark"];
  return { ...(known ?? like ?? UNKNOWN), title: scheme, url, hosts, missing: "" };
}

/** With SHARDWISE_TEST_URL, only that database. */
export function databases() {
  if (process.env.SHARDWISE_TEST_URL) return [fromEnvironment(process.env.SHARDWISE_TEST_URL)];
  const postgres = inject("postgresUrl");
  const mariadb = inject("mariadbUrl") || "mariadb://missing";
  const both = ["node", "spark"];
  return [
    { ...POSTGRESQL, title: "PostgreSQL", url: postgres, hosts: both, missing: "" },
    { ...SQLITE, title: "SQLite", url: `sqlite:${join(scratchFolder(), "conformance.db")}`, hosts: both, missing: "" },
    { ...MARIADB, title: "MariaDB", url: mariadb, hosts: both, missing: missingForMariadb() },
    {
      ...throughOdbc(POSTGRESQL),
      title: "ODBC to PostgreSQL",
      url: odbcUrl(postgres),
      hosts: ["node"],
      missing: missingForOdbc("postgresql"),
    },
    {
      ...throughOdbc(MARIADB),
      title: "ODBC to MariaDB",
      url: odbcUrl(mariadb),
      hosts: ["node"],
      missing: missingForOdbc("mariadb"),
    },
    { ...DERBY, title: "Derby", url: "jdbc:derby:memory:conformance;create=true", hosts: ["spark"], missing: "" },
  ];
}
