import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect, onTestFinished, test } from "vitest";

import { startPostgres } from "../servers/postgres.js";
import { unprivilegedUser } from "../servers/process.js";
import { cli } from "./support/cli.js";
import { hashBounds, shardedCluster } from "./support/cluster.js";
import { scratchFolder, sqliteFile } from "./support/files.js";
import { mariadbDatabase } from "./support/mariadb.js";
import { describeUnlessMissing, missingForMariadb } from "./support/optional.js";

const cluster = await shardedCluster();
const { coordinator, shards, url } = cluster;
const mariadb = await mariadbDatabase();
const folder = scratchFolder();
await cluster.createTable("orders", "id int", "HASH (id)", hashBounds(3));

/** One line for each finding. */
async function doctor(...args) {
  const { stdout, status } = await cli("doctor", ...args, "--json");
  const lines = JSON.parse(stdout).flatMap(({ endpoint, findings }) =>
    findings.map((finding) => `${endpoint} ${finding.status} ${finding.check}: ${finding.detail} | ${finding.fix}`),
  );
  return { status, text: lines.join("\n"), troubles: lines.filter((line) => !line.includes(" ok ")) };
}

test("a cluster that is in order passes every check on every server", async () => {
  const { stdout, status } = await cli("doctor", url);
  const checks = ["login", "version", "privileges", "TLS"].map((check) => String.raw`\n  ok +${check}: .*`).join("");
  expect(stdout).toMatch(
    new RegExp(
      String.raw`${coordinator.name} \(coordinator\)${checks}\n.*orders: reads and writes go straight to its 3 shards`,
    ),
  );
  for (const shard of shards) expect(stdout).toMatch(new RegExp(String.raw`${shard.name} \(shard\)${checks}`));
  expect([status, stdout.endsWith("0 problems, 0 warnings.\n")]).toEqual([0, true]);
});

test("each shard's trouble is named, with what to fix", async () => {
  for (const server of [coordinator, shards[0], shards[2]])
    await server.sql("CREATE ROLE ann LOGIN PASSWORD 'secret-of-ann'");
  await coordinator.sql("GRANT SELECT ON orders TO ann");
  await shards[2].halt();
  const { status, text, troubles } = await doctor(cluster.urlFor("ann")).finally(() => shards[2].resume());
  expect([status, text.includes("secret-of")]).toEqual([1, false]);
  expect(troubles).toEqual([
    expect.stringMatching(`${coordinator.name} warning privileges: .*GRANT CREATE ON SCHEMA public TO ann`),
    expect.stringMatching(
      "warning table public.orders: its rows pass through the coordinator, as this user lacks SELECT",
    ),
    expect.stringMatching(`${shards[0].name} problem privileges: ann may read 0 of 1 tables . Run GRANT SELECT`),
    expect.stringMatching(`${shards[1].name} problem login: LOGIN_FAILED: .*their own login`),
    expect.stringMatching(`${shards[2].name} problem login: CONNECTION_FAILED: .*server is running`),
  ]);
});

test("tables and servers that cannot be used straight are listed", async () => {
  await cluster.createTable("uneven", "id int", "HASH (id)", hashBounds(2), "id text");
  await cluster.createTable("computed", "id int", "HASH ((id + 1))", hashBounds(2));
  await coordinator.sql(`CREATE SERVER vague FOREIGN DATA WRAPPER postgres_fdw;
    CREATE SERVER partner FOREIGN DATA WRAPPER postgres_fdw; CREATE FOREIGN TABLE theirs () SERVER partner`);
  const { text, troubles } = await doctor(url);
  expect(text).toContain('ok server "partner": it has foreign tables but no shard, and was not contacted');
  expect(troubles).toEqual([
    expect.stringMatching('problem server "vague": .* has no option dbname . .*ALTER SERVER'),
    expect.stringMatching(
      "warning table public.computed: reads go straight to its shards, and writes cannot, .* expression",
    ),
    expect.stringMatching('problem table public.uneven: SHARDS_DIFFER: column "id"'),
  ]);
});

test("TLS is reported as it is, and a certificate that does not pass is a problem", async () => {
  const [certificate, key] = ["server.crt", "server.key"].map((name) => join(folder, name));
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync(
    "openssl",
    ["req", "-x509", "-newkey", "rsa:2048", "-nodes", ...subject, "-keyout", key, "-out", certificate],
    { stdio: "pipe" },
  );
  const { uid = process.getuid(), gid = process.getgid() } = unprivilegedUser();
  chmodSync(folder, 0o755);
  chownSync(key, uid, gid);
  const server = await startPostgres({ ssl: "on", ssl_cert_file: certificate, ssl_key_file: key });
  onTestFinished(() => server.stop());

  expect((await doctor(server.url)).text).toMatch(/TLS: TLSv1\.\d, and the server's identity is not checked/);
  const checked = `${server.url}?sslmode=verify-full`;
  expect((await doctor(checked, "-o", `sslrootcert=${certificate}`)).text).toMatch(/ok TLS: .*certificate is checked/);
  expect((await doctor(checked)).troubles).toEqual([expect.stringMatching(/problem login: TLS_FAILED: .*sslrootcert/)]);
});

test("listed shards are each opened, and one that is there twice is found", async () => {
  const good = sqliteFile(folder, "good.db", "CREATE TABLE shardwise_w1_0123456789ab_rows (a)");
  writeFileSync(join(folder, "junk.db"), "This is no database at all, and it is long enough to show that.".repeat(9));
  const listed = [good, good.replace("good", "./good"), good.replace("good", "junk"), good.replace("good", "absent")];
  const { status, text } = await doctor(good, "-o", `shards=${listed.join(" ")}`);
  expect(status).toBe(1);
  for (const words of [
    /warning writes: .* 1 job/,
    /are the same database/,
    /junk.db problem/,
    /absent.db problem login/,
  ]) {
    expect(text).toMatch(words);
  }
});

describeUnlessMissing(missingForMariadb(), "MariaDB", () => {
  test("its grants are checked", async () => {
    expect(await doctor(mariadb.url)).toMatchObject({ status: 0, troubles: [] });
    await mariadb.sql(`GRANT SELECT, INSERT ON ${mariadb.name}.* TO patient@'%' IDENTIFIED BY 'secret'`);
    const { troubles } = await doctor(mariadb.url.replace(/\/\/.*@/, "//patient:secret@"));
    expect(troubles).toEqual([expect.stringContaining("lacks UPDATE, DELETE, CREATE, ALTER, DROP")]);
  });
});
