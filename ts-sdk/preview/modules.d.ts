declare module "virtual:packed-core" {
  /** The bytes of dist/shardwise.wasm, gzipped and in base 64. */
  const packed: string;
  export default packed;
}
