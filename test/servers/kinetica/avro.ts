// Avro's binary encoding, by a schema. It shares no code with the core, which it is there to check.

export type Schema =
  | "boolean"
  | "bytes"
  | "double"
  | "float"
  | "int"
  | "long"
  | "null"
  | "string"
  | Schema[]
  | { type: "array"; items: Schema }
  | { type: "map"; values: Schema }
  | { type: "record"; name: string; fields: { name: string; type: Schema }[] };

export const array = (items: Schema): Schema => ({ type: "array", items });
export const map = (values: Schema): Schema => ({ type: "map", values });

export function record(fields: Record<string, Schema>, name = "type_name"): Schema {
  return { type: "record", name, fields: Object.entries(fields).map(([field, type]) => ({ name: field, type })) };
}

class Reader {
  position = 0;

  constructor(private readonly bytes: Buffer) {}

  read(schema: Schema): unknown {
    if (Array.isArray(schema)) return this.read(schema[Number(this.long())] as Schema);
    if (typeof schema === "string") return this.simple(schema);
    if (schema.type === "array") return this.items(() => this.read(schema.items));
    if (schema.type === "map")
      return Object.fromEntries(this.items(() => [this.read("string"), this.read(schema.values)]));
    return Object.fromEntries(schema.fields.map(({ name, type }) => [name, this.read(type)]));
  }

  private simple(type: string): unknown {
    if (type === "null") return null;
    if (type === "boolean") return this.take(1)[0] === 1;
    if (type === "float") return this.take(4).readFloatLE();
    if (type === "double") return this.take(8).readDoubleLE();
    if (type === "int" || type === "long") return this.long();
    const bytes = this.take(Number(this.long()));
    return type === "string" ? bytes.toString() : bytes;
  }

  private items<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.long(); count > 0n; count = this.long()) {
      for (; count > 0n; count--) items.push(readItem());
    }
    return items;
  }

  private long(): bigint {
    let bits = 0n;
    for (let shift = 0n, byte = 0x80; byte >= 0x80; shift += 7n) {
      byte = this.take(1).readUInt8();
      bits |= BigInt(byte & 0x7f) << shift;
    }
    return (bits >> 1n) ^ -(bits & 1n);
  }

  private take(length: number): Buffer {
    if (length < 0 || this.position + length > this.bytes.length) throw new Error("The Avro data is cut short");
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }
}

/** Every integer is a bigint. */
export function decode<Value>(schema: Schema, bytes: Buffer): Value {
  const reader = new Reader(bytes);
  const value = reader.read(schema);
  if (reader.position !== bytes.length) throw new Error("The Avro data goes on after its end");
  return value as Value;
}

function long(value: bigint | number): Buffer {
  const bytes: number[] = [];
  let bits = (BigInt(value) << 1n) ^ (BigInt(value) >> 63n);
  for (; bits >= 0x80n; bits >>= 7n) bytes.push(Number(bits & 0x7fn) | 0x80);
  return Buffer.from([...bytes, Number(bits)]);
}

function simple(type: string, value: unknown): Buffer {
  if (type === "boolean") return Buffer.of(value ? 1 : 0);
  if (type === "float") return Buffer.from(Float32Array.of(Number(value ?? 0)).buffer);
  if (type === "double") return Buffer.from(Float64Array.of(Number(value ?? 0)).buffer);
  if (type === "int" || type === "long") return long((value ?? 0) as bigint);
  const bytes = Buffer.from((value ?? "") as string);
  return Buffer.concat([long(bytes.length), bytes]);
}

function block(items: Buffer[]): Buffer {
  return Buffer.concat(items.length === 0 ? [long(0)] : [long(items.length), ...items, long(0)]);
}

/** A field that is left out is empty. A union is a value or null, in that order. */
export function encode(schema: Schema, value: unknown): Buffer {
  if (Array.isArray(schema)) {
    return value === null ? long(1) : Buffer.concat([long(0), encode(schema[0] as Schema, value)]);
  }
  if (typeof schema === "string") return simple(schema, value);
  if (schema.type === "array") return block(((value ?? []) as unknown[]).map((item) => encode(schema.items, item)));
  const members = (value ?? {}) as Record<string, unknown>;
  if (schema.type === "record")
    return Buffer.concat(schema.fields.map(({ name, type }) => encode(type, members[name])));
  return block(
    Object.entries(members).map(([key, item]) => Buffer.concat([simple("string", key), encode(schema.values, item)])),
  );
}
