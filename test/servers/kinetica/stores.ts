import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TlsOptions } from "node:tls";

import { program } from "../process.js";

const PASSWORD = "store-secret";
const NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";

export interface Stores {
  folder: string;
  /** For a server that takes only clients with the key. */
  server: TlsOptions;
  /** The properties with which a client trusts that server, and shows the key. */
  properties: Record<string, string>;
}

/** What must be installed first, or "" if nothing is missing. */
export function missingForStores(): string {
  return program("openssl") && program("keytool") ? "" : "apt-get install openssl default-jre-headless";
}

export function makeStores(): Stores {
  const folder = mkdtempSync(join(tmpdir(), "shardwise-stores-"));
  const run = (command: string): void => {
    const [name = "", ...flags] = command.split(" ");
    execFileSync(name, flags, { cwd: folder, stdio: "pipe" });
  };
  const signed = "-CA ca.crt -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1";
  run(`openssl req -x509 ${NEW_KEY} -subj /CN=authority -keyout ca.key -out ca.crt`);
  for (const name of ["server", "client"]) {
    run(`openssl req -x509 ${NEW_KEY} -subj /CN=${name} ${signed} -keyout ${name}.key -out ${name}.crt`);
  }
  run(`openssl pkcs12 -export -inkey client.key -in client.crt -passout pass:${PASSWORD} -out client.p12`);
  run(`keytool -importcert -noprompt -file ca.crt -storetype JKS -keystore trust.jks -storepass ${PASSWORD}`);

  const [ca, cert, key] = ["ca.crt", "server.crt", "server.key"].map((name) => readFileSync(join(folder, name)));
  return {
    folder,
    server: { ca, cert, key, requestCert: true },
    properties: {
      "ssl.truststore_jks": join(folder, "trust.jks"),
      "ssl.truststore_password": PASSWORD,
      "ssl.keystore_p12": join(folder, "client.p12"),
      "ssl.keystore_password": PASSWORD,
    },
  };
}
