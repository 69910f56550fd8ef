import { Json } from "../json/json";
import { toHex } from "../values/bytes";

const JKS_MAGIC: u32 = 0xfeedfeed;
const PRIVATE_KEY_ENTRY = 1;
const DIGEST_BYTES = 20;
const DATE_BYTES = 8;
/** The format hashes these words between the password and the content. */
const DIGEST_SALT = "Mighty Aphrodite";

class StoreReader {
  isCutShort: bool = false;
  private position: i32 = 0;

  constructor(private readonly content: ArrayBuffer) {}

  take(length: u32): ArrayBuffer {
    if (length > <u32>(this.content.byteLength - this.position)) this.isCutShort = true;
    if (this.isCutShort) return new ArrayBuffer(0);
    this.position += length;
    return this.content.slice(this.position - length, this.position);
  }

  number(bytes: i32 = 4): u32 {
    const digits = Uint8Array.wrap(this.take(bytes));
    let number: u32 = 0;
    for (let i = 0; i < digits.length; i++) number = (number << 8) | digits[i];
    return number;
  }

  skipName(): void {
    this.take(this.number(2));
  }

  certificate(version: u32): string {
    if (version > 1) this.skipName();
    return toHex(this.take(this.number()));
  }
}

function digestCheck(store: ArrayBuffer, password: string): Json {
  const parts: string[] = [];
  for (let i = 0; i < password.length; i++) parts.push(password.charCodeAt(i).toString(16).padStart(4, "0"));
  parts.push(toHex(String.UTF8.encode(DIGEST_SALT)));
  parts.push(toHex(store.slice(0, -DIGEST_BYTES)));
  return Json.object()
    .setText("bytes", parts.join(""))
    .setText("sha1", toHex(store.slice(-DIGEST_BYTES)))
    .setText("problem", "its password is wrong, or it has been changed");
}

/** The `certificates` that a Java key store in the JKS format trusts, or a `problem`. The host hashes the `check`. */
export function readTrustStore(store: ArrayBuffer, password: string): Json {
  const reply = Json.object();
  const reader = new StoreReader(store);
  if (reader.number() != JKS_MAGIC) {
    return reply.setText("problem", "it is not in the JKS format (keytool needs -storetype JKS)");
  }
  // As in Java, a store is not checked without its password.
  if (password != "") reply.set("check", digestCheck(store, password));
  const version = reader.number();
  const certificates: string[] = [];
  for (let entries = reader.number(); entries > 0 && !reader.isCutShort; entries--) {
    const hasKey = reader.number() == PRIVATE_KEY_ENTRY;
    reader.skipName();
    reader.take(DATE_BYTES);
    if (hasKey) reader.take(reader.number());
    const links: u32 = hasKey ? reader.number() : 1;
    for (let link: u32 = 0; link < links && !reader.isCutShort; link++) {
      const certificate = reader.certificate(version);
      if (link == 0) certificates.push(certificate);
    }
  }
  if (reader.isCutShort) return reply.setText("problem", "it is cut short");
  if (certificates.length == 0) return reply.setText("problem", "it has no certificate");
  return reply.setTexts("certificates", certificates);
}
