import { read, write } from "shardwise";
import { afterAll, beforeAll, expect, test } from "vitest";

import { missingForTls, startTlsPostgres } from "../servers/postgres-tls.js";
import { describeUnlessMissing } from "./support/optional.js";
import { failureOf, range, readColumn, sortedNumbers } from "./support/rows.js";

function trusting(server, authority, sslmode = "verify-full") {
  return { url: server.url, sslmode, sslrootcert: server.certificates[authority] };
}

describeUnlessMissing(missingForTls(), "TLS with a private authority", () => {
  let server;
  let misnamed;
  beforeAll(async () => {
    [server, misnamed] = await Promise.all([startTlsPostgres(), startTlsPostgres("otherName")]);
  });
  afterAll(() => Promise.all([server.stop(), misnamed.stop()]));

  test("rows are written and read in parts when the certificate passes", async () => {
    const login = trusting(server, "authority");
    await write(read({ ...login, query: "SELECT generate_series(1, 20000) AS id" }), { ...login, table: "numbers" });
    expect(await sortedNumbers({ ...login, table: "numbers", numPartitions: 4 })).toEqual(range(1, 20_000));
  });

  test.each([
    ["an unrelated authority", () => trusting(server, "unrelatedAuthority")],
    ["a certificate for another name", () => trusting(misnamed, "authority")],
  ])("%s fails a read and a write", async (_title, login) => {
    const query = "SELECT 1 AS id";
    expect((await failureOf(readColumn({ ...login(), query }))).code).toBe("TLS_FAILED");
    const rows = read({ ...trusting(server, "authority"), query });
    expect((await failureOf(write(rows, { ...login(), table: "refused" }))).code).toBe("TLS_FAILED");
  });

  test("a client's key that is no key is a failure of TLS", async () => {
    const login = { ...trusting(server, "authority"), sslkey: server.certificates.authority };
    expect((await failureOf(readColumn({ ...login, query: "SELECT 1" }))).code).toBe("TLS_FAILED");
  });

  test("verify-ca checks the authority and not the name", async () => {
    const query = "SELECT 1";
    expect(await readColumn({ ...trusting(misnamed, "authority", "verify-ca"), query })).toEqual(["1"]);
    const error = await failureOf(readColumn({ ...trusting(misnamed, "unrelatedAuthority", "verify-ca"), query }));
    expect(error.code).toBe("TLS_FAILED");
  });
});
