import { readFile } from "node:fs/promises";
import { checkServerIdentity, type ConnectionOptions } from "node:tls";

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

export async function tlsOptions(settings: TlsSettings, host: string): Promise<ConnectionOptions> {
  return {
    rejectUnauthorized: settings.checkChain,
    checkServerIdentity: (_name, certificate) =>
      settings.checkHost ? checkServerIdentity(host, certificate) : undefined,
    ca: await readIfNamed(settings.rootFile),
    cert: await readIfNamed(settings.certificateFile),
    key: await readIfNamed(settings.keyFile),
    passphrase: settings.keyPassword || undefined,
  };
}
