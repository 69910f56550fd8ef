import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { execFile } from "node:child_process";
import { join } from "node:path";
import { inspect, promisify } from "node:util";

import { read } from "shardwise";
import { expect, inject, test } from "vitest";

import { ROOT } from "../../scripts/commands.js";
import { adminConnection } from "./support/admin.js";
import { scratchFolder } from "./support/files.js";
import { describeUnlessMissing, missingForOdbc, odbcUrl } from "./support/optional.js";
import { cutAfter } from "./support/proxy.js";
import { failureOf, readRows } from "./support/rows.js";

const DATABASES = {
  postgresql: {
    url: inject("postgresUrl"),
    many: "SELECT n, repeat('x', 100) AS filler FROM generate_series(1, 15000) n",
  },
  mariadb: { url: inject("mariadbUrl"), many: "SELECT seq, repeat('x', 100) AS filler FROM seq_1_to_15000" },
};

for (const [name, { url: nativeUrl, many }] of Object.entries(DATABASES)) {
  describeUnlessMissing(missingForOdbc(name), `ODBC to ${name}`, () => {
    test("values that overflow the driver's buffers and doubles are whole, in every row", async () => {
      const wide = `${"9".repeat(28)}.${"9".repeat(10)}`;
      const row = (index) => ["😀".repeat(5), `${index}é`.repeat(50_000), wide];
      const admin = await adminConnection(nativeUrl);
      await admin.execute(
        `CREATE TABLE odbc_values (short varchar(5), whole ${name === "mariadb" ? "mediumtext" : "text"}, wide decimal(38,10))`,
      );
      await admin.execute(
        `INSERT INTO odbc_values VALUES ${[1, 2, 3].map((index) => `('${row(index).join("', '")}')`)}`,
      );
      await admin.close();
      expect(await readRows({ url: odbcUrl(nativeUrl), table: "odbc_values" })).toEqual([1, 2, 3].map(row));
    });

    test("a wrong password and a missing driver are coded errors", async () => {
      const url = odbcUrl(nativeUrl);
      const wrong = await failureOf(readRows({ url: url.replace("test-server-password", "m4rker"), table: "t" }));
      expect([wrong.code, inspect(wrong)]).toEqual(["LOGIN_FAILED", expect.not.stringContaining("m4rker")]);
      expect((await failureOf(readRows({ url: url.replace("Unicode", "Missing"), table: "t" }))).code).toBe(
        "DRIVER_MISSING",
      );
    });

    test("a connection that is lost in mid-read is an error", async () => {
      expect((await read({ url: odbcUrl(nativeUrl), query: many }).toTable()).numRows).toBe(15_000);
      const error = await failureOf(
        read({ url: odbcUrl(await cutAfter(nativeUrl, 1_000_000)), query: many }).toTable(),
      );
      expect(error.code).toBe("CONNECTION_LOST");
    });
  });
}

describeUnlessMissing(missingForOdbc("mariadb"), "ODBC to MariaDB's own types", () => {
  test("unsigned integers and zero characters are exact", async () => {
    const admin = await adminConnection(inject("mariadbUrl"));
    await admin.execute(
      "CREATE TABLE odbc_unsigned (a tinyint unsigned, b smallint unsigned, c int unsigned, d bigint unsigned, e varchar(9))",
    );
    await admin.execute("INSERT INTO odbc_unsigned VALUES (255, 65535, 4294967295, 18446744073709551615, 'a\\0b')");
    await admin.close();
    expect(await readRows({ url: odbcUrl(inject("mariadbUrl")), table: "odbc_unsigned" })).toEqual([
      ["255", "65535", "4294967295", "18446744073709551615", "a\0b"],
    ]);
  });
});

const installed = scratchFolder();

test("without the optional packages, the error has the command that installs each", async () => {
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  mkdirSync(join(installed, "node_modules"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => name !== "odbc" && name !== "mysql2")) {
    symlinkSync(join(ROOT, "node_modules", name), join(installed, "node_modules", name));
  }
  for (const [url, name] of [
    ["odbc:DSN=any", "odbc"],
    ["mariadb://localhost/any", "mysql2"],
  ]) {
    const run = promisify(execFile)(process.execPath, ["dist/cli/main.js", "plan", url, "t"], {
      cwd: installed,
      env: {},
    });
    expect((await failureOf(run)).stderr).toMatch(new RegExp(`^DRIVER_MISSING: .*npm install ${name}`));
  }
});
