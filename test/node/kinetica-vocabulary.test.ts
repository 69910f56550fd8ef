import { plan, write } from "shardwise";
import { describe, expect, test } from "vitest";

import { arrowTable } from "./support/arrow.js";
import { serverThatHangsUp } from "./support/hanging-up.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { describeUnlessMissing, missingForMariadb } from "./support/optional.js";
import { postgresDatabase } from "./support/postgres.js";
import { failureOf, readRows } from "./support/rows.js";

// Kinetica's properties on other databases. What the format names add to them is tested in Spark.

const postgres = await postgresDatabase();
const mariadb = await mariadbDatabase();
const PEOPLE = { id: "int32", name: "text" };

function on({ url }) {
  return {
    put: (table, rows, options, columns = PEOPLE) =>
      write(arrowTable(columns, rows), { "database.url": url, "table.name": table, ...options }),
    rows: (table) => readRows({ "database.url": url, "table.name": table, orderBy: "id" }),
  };
}

function tableProperties(database) {
  const { put, rows } = on(database);
  const schema = `${database.name}_s`;

  test("table.create makes a missing schema, and false makes a missing table an error", async () => {
    const error = await failureOf(put("absent", [[1, "a"]], { "table.create": false }));
    expect([error.code, error.message]).toEqual(["TABLE_NOT_FOUND", expect.stringContaining("table.create=true")]);
    await put(`${schema}.made`, [[1, "a"]], { "table.create": true });
    expect(await rows(`${schema}.made`)).toEqual([["1", "a"]]);
  });

  test("table.truncate keeps the table, even if the data has fewer columns", async () => {
    await database.sql(`CREATE TABLE emptied (id int, name text, more int);
      INSERT INTO emptied VALUES (1, 'old', 1)`);
    expect((await put("emptied", [[2, "new"]], { "table.truncate": true, mode: "append" })).action).toBe("refilled");
    expect(await rows("emptied")).toEqual([["2", "new", null]]);
  });

  test("an update replaces the whole row, and appends where there is no primary key", async () => {
    await database.sql(`CREATE TABLE keyed (id int PRIMARY KEY, name text, more int DEFAULT 7);
      CREATE TABLE keyless (id int, name text);
      INSERT INTO keyed VALUES (1, 'old', 1), (2, 'kept', 2);
      INSERT INTO keyless VALUES (1, 'new')`);
    const update = { "table.update_on_existing_pk": "true" };
    await put("keyed", [[1, "new"]], update);
    await put("keyless", [[1, "new"]], update);
    expect(await rows("keyed")).toEqual([
      ["1", "new", null],
      ["2", "kept", "2"],
    ]);
    expect(await rows("keyless")).toHaveLength(2);
  });

  test("a table is made like its last template in string order, also when it is truncated", async () => {
    await database.sql(`CREATE SCHEMA ${schema}2_template;
      CREATE TABLE ${schema}2_template.t_10 (id int);
      CREATE TABLE ${schema}2_template.t_9 (id bigint PRIMARY KEY, name varchar(5), more int DEFAULT 7);
      CREATE TABLE ${schema}2_template.t_archive_1 (id int);
      CREATE TABLE ${schema}2_template.tz (id int)`);
    const table = `${schema}2.t`;
    const options = { "table.use_templates": true, mode: "append" };
    expect((await put(table, [[1, "a"]], options)).action).toBe("created");
    expect(await rows(table)).toEqual([["1", "a", "7"]]);
    expect((await failureOf(put(table, [[1, "b"]], options))).code).toBe("CONSTRAINT_VIOLATED");

    await database.sql(`CREATE TABLE ${schema}2_template.t_91 (id int, name varchar(1))`);
    const anew = { ...options, "table.truncate": true, "table.append_new_columns": true };
    expect((await put(table, [[2, "long", true]], anew, { ...PEOPLE, added: "boolean" })).action).toBe("replaced");
    expect(await rows(table)).toEqual([["2", "long", "true"]]);
    expect((await failureOf(put(`${schema}2.u`, [[1, "a"]], options))).message).toContain("has no template");
  });
}

describe("on PostgreSQL", () => {
  const { put, rows } = on(postgres);
  const planning = (options) => plan({ "database.url": postgres.url, query: "SELECT 1", ...options });
  tableProperties(postgres);

  test("empty values are unset, and the settings of the ingester and the loader do no harm", async () => {
    const warnings = [];
    await put("tuned", [[1, "a"]], {
      "database.username": "",
      "database.retry_count": 1,
      "database.timeout_ms": 2500,
      "ssl.truststore_jks": " ",
      "ssl.bypass_cert_check": true,
      "table.truncate": "",
      "table.is_replicated": true,
      "ingester.multi_head": true,
      "ingester.ip_regex": "172.*",
      "ingester.num_threads": 8,
      "ingester.batch_size": 1,
      "ingester.use_snappy": true,
      "ingester.fail_on_errors": false,
      "spark.rows_per_partition": 10,
      "source.data_path": "elsewhere",
      onWarning: (warning) => warnings.push(warning.split(" ")[0]),
    });
    expect([await rows("tuned"), warnings]).toEqual([[["1", "a"]], ["ingester.fail_on_errors", "table.is_replicated"]]);
  });

  test("database.retry_count counts the further attempts to connect", async () => {
    const server = await serverThatHangsUp();
    const url = `postgresql://127.0.0.1:${server.port}/none?sslmode=disable`;
    const error = await failureOf(planning({ "database.url": url, "database.retry_count": 2 }));
    expect([error.code, server.attempts()]).toEqual(["CONNECTION_FAILED", 3]);
  });

  test("database.jdbc_url gives the address only if database.url does not", async () => {
    await expect(planning({ "database.url": "", "database.jdbc_url": `jdbc:${postgres.url}` })).resolves.toBeDefined();
    await expect(planning({ "database.jdbc_url": "jdbc:nonsense" })).resolves.toBeDefined();
  });

  test.each([
    [{ "table.nmae": "t" }, "OPTION_UNKNOWN", "Did you mean table.name?"],
    [{ "ingester.multihaed": "true" }, "OPTION_UNKNOWN", "Did you mean ingester.multi_head?"],
    [{ "spark.num_partitions": "none" }, "OPTION_INVALID", "spark.num_partitions"],
    [{ "egress.limit": 5 }, "OPTION_UNSUPPORTED", "egress.limit"],
    [{ "ssl.truststore_jks": "trust.jks" }, "OPTION_UNSUPPORTED", "sslrootcert"],
    [{ "ssl.keystore_p12": "key.p12" }, "OPTION_UNSUPPORTED", "ssl.keystore_p12"],
    [{ "ssl.bypass_cert_check": true, sslmode: "verify-full" }, "OPTION_INVALID", "ssl.bypass_cert_check"],
  ])("%o is refused", async (options, code, words) => {
    const error = await failureOf(planning(options));
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
  });
});

describeUnlessMissing(missingForMariadb(), "on MariaDB", () => tableProperties(mariadb));
