import { execFileSync, spawn } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { freePort, program, serverFolder, stopper, unprivilegedUser, untilReady } from "./process.js";

export const REALM = "SHARDWISE.TEST";

export interface Kdc {
  /** The krb5.conf that leads to it. */
  configuration: string;
  /** Adds a principal, and gives the keytab with its key. */
  addPrincipal(name: string, keytabName: string): string;
  stop(): Promise<void>;
}

export function hasKdc(): boolean {
  return ["krb5kdc", "kdb5_util", "kadmin.local"].every((name) => program(name) !== undefined);
}

/** It serves the KDC and its clients alike, and lets neither ask DNS. */
function configurationText(folder: string, port: number): string {
  return `
[libdefaults]
default_realm = ${REALM}
dns_lookup_kdc = false
dns_lookup_realm = false
dns_canonicalize_hostname = false
rdns = false

[realms]
${REALM} = {
  kdc = 127.0.0.1:${port}
  kdc_listen = 127.0.0.1:${port}
  kdc_tcp_listen = 127.0.0.1:${port}
  database_name = ${join(folder, "principals")}
  key_stash_file = ${join(folder, "stash")}
}

[logging]
kdc = STDERR
`;
}

/** MIT's key distribution centre on loopback, with a realm of its own. */
export async function startKdc(): Promise<Kdc> {
  const folder = serverFolder("kdc");
  const configuration = join(folder, "krb5.conf");
  writeFileSync(configuration, configurationText(folder, await freePort()), { mode: 0o644 });
  const env = { ...process.env, KRB5_CONFIG: configuration, KRB5_KDC_PROFILE: configuration };
  const options = { ...unprivilegedUser(), cwd: folder, env };

  function run(name: string, ...flags: string[]): void {
    execFileSync(program(name) ?? "", flags, { ...options, stdio: "pipe" });
  }

  run("kdb5_util", "create", "-s", "-P", "test-master-password");
  const server = spawn(program("krb5kdc") ?? "", ["-n"], { ...options, stdio: ["ignore", "ignore", "pipe"] });
  const stop = stopper(server, "SIGKILL");
  await untilReady(server, "commencing operation");
  return {
    configuration,
    addPrincipal(name, keytabName) {
      const keytab = join(folder, keytabName);
      run("kadmin.local", "add_principal", "-randkey", name);
      run("kadmin.local", "ktadd", "-k", keytab, name);
      return keytab;
    },
    async stop() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
