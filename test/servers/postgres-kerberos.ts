import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { hasKdc, REALM, startKdc } from "./kdc.js";
import { servePostgres } from "./postgres.js";
import { systemPrograms } from "./postgres-programs.js";
import { initialiseData } from "./postgres-template.js";
import { type Server, serverFolder } from "./process.js";

const ACCESS_RULES = `
host all postgres 127.0.0.1/32 scram-sha-256
host all all      127.0.0.1/32 gss include_realm=0
`;

export interface KerberosServer extends Server {
  /** The krb5.conf for clients. */
  configuration: string;
  /** It may log in as the role `ann`, once that is created. */
  principal: string;
  keytab: string;
}

/** What must be installed first, or "" if nothing is missing. */
export function missingForKerberos(): string {
  return hasKdc() && systemPrograms() !== undefined ? "" : "apt-get install krb5-kdc krb5-admin-server postgresql";
}

/** A KDC, and a server on which every role but `postgres` logs in by Kerberos alone. */
export async function startKerberosPostgres(): Promise<KerberosServer> {
  const kdc = await startKdc();
  const bin = systemPrograms() ?? "";
  const folder = serverFolder("postgres");
  initialiseData(bin, folder);
  writeFileSync(join(folder, "data", "pg_hba.conf"), ACCESS_RULES);

  const settings = { krb_server_keyfile: kdc.addPrincipal("postgres/127.0.0.1", "server.keytab") };
  // A replay cache would be a file outside the server's folder.
  const environment = { KRB5_CONFIG: kdc.configuration, KRB5RCACHETYPE: "none" };
  const server = await servePostgres(join(bin, "postgres"), folder, settings, environment);
  return {
    url: server.url,
    configuration: kdc.configuration,
    principal: `ann@${REALM}`,
    keytab: kdc.addPrincipal("ann", "ann.keytab"),
    async stop() {
      await server.stop();
      await kdc.stop();
    },
  };
}
