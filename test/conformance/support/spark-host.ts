import { fetchJdbcDriver, IRIS_JDBC_DRIVER, MARIADB_JDBC_DRIVER } from "../../../scripts/build.js";
import { startBridge } from "./bridge.js";

/** `where` is a subset of Spark's SQL, except that Spark's strings have backslash escapes. */
export function inSparkSql(where) {
  return where?.replace(/(?<!x)'((?:[^']|'')*)'|x'[^']*'/gs, (whole, text) =>
    text === undefined ? whole : `'${text.replaceAll("\\", "\\\\").replaceAll("''", "\\'")}'`,
  );
}

/** One real Spark for the calling file, which runs `spark_bridge.py`. */
export function startSpark() {
  const isIris = /^(jdbc:)?iris:/i.test(process.env.SHARDWISE_TEST_URL ?? "");
  const driver = fetchJdbcDriver(isIris ? IRIS_JDBC_DRIVER : MARIADB_JDBC_DRIVER);
  const jars = [driver, process.env.SHARDWISE_TEST_JARS].filter(Boolean).join(",");
  const call = startBridge("spark_bridge.py", jars);
  return { call, execute: (url, sql) => call("execute", { url, sql }), sql: (sql) => call("sql", { sql }) };
}

export function sparkHost(url, spark) {
  const call = (action, { columns, where, orderBy, limit, offset, select, ...options }) =>
    spark.call(action, {
      options: { url, preferTimestampNTZ: true, ...options },
      steps: { columns, where: inSparkSql(where), orderBy, limit, offset, select },
    });
  return {
    rows: (options) => call("rows", options),
    write: (columns, rows, options, partitions = 1) =>
      spark.call("write", { columns: Object.entries(columns), rows, options: { url, ...options }, partitions }),
    copy: (from, to, select = "SELECT * FROM source") =>
      spark.call("copy", { source: { url, preferTimestampNTZ: true, ...from }, select, options: { url, ...to } }),
    addOneToIds(table, from, to) {
      return this.copy({ table, ...from }, { table, ...to }, "SELECT id + 1 AS id, v FROM source");
    },
    plan: (options) => call("plan", options),
    partitionSizes: (options) => call("partition_sizes", options),
  };
}
