import { createHash, X509Certificate } from "node:crypto";

const JKS_MAGIC = 0xfeedfeed;
const PRIVATE_KEY_ENTRY = 1;
const DIGEST_BYTES = 20;
const DATE_BYTES = 8;
/** The format hashes these words between the password and the content. */
const DIGEST_SALT = "Mighty Aphrodite";

class StoreReader {
  private position = 0;

  constructor(private readonly content: Buffer) {}

  take(length: number): Buffer {
    if (this.position + length > this.content.length) throw new Error("it is cut short");
    this.position += length;
    return this.content.subarray(this.position - length, this.position);
  }

  number(): number {
    return this.take(4).readUInt32BE();
  }

  skipName(): void {
    this.take(this.take(2).readUInt16BE());
  }

  certificate(version: number): string {
    if (version > 1) this.skipName();
    return new X509Certificate(this.take(this.number())).toString();
  }
}

/** As in Java, a store is not checked without its password. */
function checkDigest(store: Buffer, password: string): void {
  const digest = createHash("sha1")
    .update(Buffer.from(password, "utf16le").swap16())
    .update(DIGEST_SALT)
    .update(store.subarray(0, -DIGEST_BYTES))
    .digest();
  if (password !== "" && !digest.equals(store.subarray(-DIGEST_BYTES))) {
    throw new Error("its password is wrong, or it has been changed");
  }
}

/** The certificates, in PEM, that a Java key store in the JKS format trusts. */
export function trustedCertificates(store: Buffer, password: string): string[] {
  const reader = new StoreReader(store);
  if (reader.number() !== JKS_MAGIC) throw new Error("it is not in the JKS format (keytool needs -storetype JKS)");
  checkDigest(store, password);
  const version = reader.number();
  const certificates: string[] = [];
  for (let entries = reader.number(); entries > 0; entries--) {
    const hasKey = reader.number() === PRIVATE_KEY_ENTRY;
    reader.skipName();
    reader.take(DATE_BYTES);
    if (hasKey) reader.take(reader.number());
    const chain = Array.from({ length: hasKey ? reader.number() : 1 }, () => reader.certificate(version));
    certificates.push(...chain.slice(0, 1));
  }
  if (certificates.length === 0) throw new Error("it has no certificate");
  return certificates;
}
