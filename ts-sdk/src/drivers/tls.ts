import { readFile } from "node:fs/promises";
import { checkServerIdentity, type ConnectionOptions, createSecureContext } from "node:tls";

import { DriverError, messageOf } from "./driver.js";

export interface TlsSettings {
  tried: boolean;
  required: boolean;
  checkChain: boolean;
  checkHost: boolean;
  rootFile: string;
  certificateFile: string;
  keyFile: string;
  keyPassword: string;
}

async function readIfNamed(path: string): Promise<Buffer | undefined> {
  try {
    return path === "" ? undefined : await readFile(path);
  } catch (error) {
    throw new DriverError("", `a TLS file cannot be read: ${messageOf(error)}`);
  }
}

/** While connecting, a bad key or a wrong password for it would look like a failure of the network. */
function checkClientFiles({ cert, key, passphrase }: ConnectionOptions): void {
  if (cert === undefined && key === undefined) return;
  try {
    createSecureContext({ cert, key, passphrase });
  } catch (error) {
    throw new DriverError("", `the client's TLS certificate or key cannot be used: ${messageOf(error)}`);
  }
}

export async function tlsOptions(settings: TlsSettings, host: string): Promise<ConnectionOptions> {
  const options: ConnectionOptions = {
    rejectUnauthorized: settings.checkChain,
    checkServerIdentity: (_name, certificate) =>
      settings.checkHost ? checkServerIdentity(host, certificate) : undefined,
    ca: await readIfNamed(settings.rootFile),
    cert: await readIfNamed(settings.certificateFile),
    key: await readIfNamed(settings.keyFile),
    passphrase: settings.keyPassword || undefined,
  };
  checkClientFiles(options);
  return options;
}
