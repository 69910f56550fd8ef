class ShardwiseError(Exception):
    """Every failure that Shardwise reports. The message starts with the code, and holds no secret."""

    def __init__(self, code: str, message: str, retryable: bool = False) -> None:
        super().__init__(code, message, retryable)
        self.code = code
        """Stable, and the same in every host. docs/errors.md lists the codes."""
        self.message = message if message.startswith(f"{code}: ") else f"{code}: {message}"
        self.retryable = retryable
        """Whether the same call may succeed later."""

    def __str__(self) -> str:
        return self.message
