import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { startPostgres } from "./postgres.js";
import { program, type Server, serverFolder, unprivilegedUser } from "./process.js";

const NEW_KEY = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"];

export interface Certificates {
  authority: string;
  unrelatedAuthority: string;
  /** The authority's, for the server's address. */
  rightName: string;
  /** The authority's, for `localhost`, which is the name that Node checks when it is given none. */
  otherName: string;
  /** The unrelated authority's, for the server's address. */
  otherAuthority: string;
}

export interface TlsServer extends Server {
  certificates: Certificates;
  /** A copy of the certificate that it shows. It reads this file again with its settings. */
  shownCertificate: string;
}

/** What must be installed first, or "" if nothing is missing. */
export function missingForTls(): string {
  return program("openssl") === undefined ? "apt-get install openssl" : "";
}

/** The server refuses a key that another user owns. */
function openssl(folder: string, ...flags: string[]): void {
  execFileSync("openssl", flags, { ...unprivilegedUser(), cwd: folder, stdio: "pipe" });
}

function makeAuthority(folder: string, name: string): string {
  const subject = ["-subj", `/CN=${name}`, "-addext", "keyUsage=critical,keyCertSign"];
  openssl(folder, "req", "-x509", ...NEW_KEY, ...subject, "-keyout", `${name}.key`, "-out", `${name}.crt`);
  return join(folder, `${name}.crt`);
}

function signServerKey(folder: string, file: string, authority: string, hostName: string): string {
  const signer = ["-CA", `${authority}.crt`, "-CAkey", `${authority}.key`];
  const extensions = ["-addext", `subjectAltName=${hostName}`, "-addext", "basicConstraints=CA:FALSE"];
  openssl(folder, "req", "-x509", "-key", "server.key", "-subj", "/CN=server", ...signer, ...extensions, "-out", file);
  return join(folder, file);
}

function makeCertificates(folder: string): Certificates {
  openssl(folder, "genpkey", "-algorithm", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-out", "server.key");
  return {
    authority: makeAuthority(folder, "authority"),
    unrelatedAuthority: makeAuthority(folder, "unrelated"),
    rightName: signServerKey(folder, "right-name.crt", "authority", "IP:127.0.0.1"),
    otherName: signServerKey(folder, "other-name.crt", "authority", "DNS:localhost"),
    otherAuthority: signServerKey(folder, "other-authority.crt", "unrelated", "IP:127.0.0.1"),
  };
}

/** A server that takes only connections with TLS, and has its certificate from a private authority. */
export async function startTlsPostgres(shown: "rightName" | "otherName" = "rightName"): Promise<TlsServer> {
  const folder = serverFolder("tls");
  const certificates = makeCertificates(folder);
  const shownCertificate = join(folder, "server.crt");
  copyFileSync(certificates[shown], shownCertificate);
  writeFileSync(join(folder, "hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n", { mode: 0o644 });

  const server = await startPostgres({
    ssl: "on",
    ssl_cert_file: shownCertificate,
    ssl_key_file: join(folder, "server.key"),
    hba_file: join(folder, "hba.conf"),
  });
  return {
    url: server.url,
    certificates,
    shownCertificate,
    async stop() {
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
