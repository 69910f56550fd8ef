import { createHash, X509Certificate } from "node:crypto";

import { newCore } from "../core/load.js";

interface Store {
  check?: { bytes: string; sha1: string; problem: string };
  problem?: string;
  certificates: string[];
}

/** The certificates, in PEM, that a Java key store in the JKS format trusts. */
export async function trustedCertificates(store: Buffer, password: string): Promise<string[]> {
  const trustStore = { bytes: store.toString("hex"), password };
  const { check, problem, certificates } = (await newCore()).call<Store>("http", { trustStore });
  if (check && createHash("sha1").update(check.bytes, "hex").digest("hex") !== check.sha1) {
    throw new Error(check.problem);
  }
  if (problem) throw new Error(problem);
  return certificates.map((certificate) => new X509Certificate(Buffer.from(certificate, "hex")).toString());
}
