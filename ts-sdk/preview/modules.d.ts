declare module "virtual:shardwise.wasm" {
  /** The bytes of dist/shardwise.wasm, gzipped and in base 64. */
  const packed: string;
  export default packed;
}
