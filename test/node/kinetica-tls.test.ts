import { expect, test } from "vitest";

import { missingForStores } from "../servers/kinetica/stores.js";
import { kineticaStandIn } from "./support/kinetica.js";
import { describeUnlessMissing } from "./support/optional.js";
import { failureOf } from "./support/rows.js";

describeUnlessMissing(missingForStores(), "Kinetica with TLS", async () => {
  const db = await kineticaStandIn({ tls: true });
  const byName = db.server.url.replace("127.0.0.1", "localhost");
  const put = (more) => db.append("t", { id: "int32" }, [[1], [2], [3]], { "database.retry_count": 0, ...more });

  test("the head and the workers are reached with a JKS trust store and a PKCS#12 key", async () => {
    await put({ "ingester.multi_head": true });
    expect(
      db
        .inserts()
        .map(({ rank }) => rank)
        .sort(),
    ).toEqual([1, 3, 4]);
    expect(await db.rows("t", { url: db.server.url.replace("https", "kinetica") })).toHaveLength(3);
  });

  test("a certificate is checked, with its name, unless that is bypassed", async () => {
    for (const more of [{ "ssl.truststore_jks": "" }, { url: byName }]) {
      expect((await failureOf(put(more))).code).toBe("TLS_FAILED");
      expect((await put({ ...more, "ssl.bypass_cert_check": true })).rows).toBe(3);
    }
  });

  test.each([
    [{ "ssl.truststore_password": "not-the-secret" }, /^TLS_FAILED: .*trust store .* password is wrong/],
    [{ "ssl.keystore_password": "not-the-secret" }, /^TLS_FAILED: .*key store/],
    [{ "ssl.truststore_jks": "/missing.jks" }, /^TLS_FAILED: .*missing\.jks/],
    [{ "ssl.keystore_p12": "" }, /^TLS_FAILED: .*ssl.keystore_p12/],
    [{ url: db.server.url.replace("https", "http") }, /^OPTION_INVALID: an option asks for TLS/],
  ])("%o is refused", async (more, message) => {
    const error = await failureOf(put(more));
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain("secret");
  });
});
