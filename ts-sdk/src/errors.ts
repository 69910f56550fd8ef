/** Every failure that Shardwise reports. The message starts with the code, and holds no secret. */
export class ShardwiseError extends Error {
  override readonly name = "ShardwiseError";

  constructor(
    /** Stable, and the same in every host. docs/errors.md lists the codes. */
    readonly code: string,
    message: string,
    /** Whether the same call may succeed later. */
    readonly retryable = false,
  ) {
    super(message.startsWith(`${code}: `) ? message : `${code}: ${message}`);
  }
}
