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


class InputError(ShardwiseError):
    """The call is wrong: its URL, an option, a filter or a query."""


class ServerConnectionError(ShardwiseError):
    """The server cannot be reached, refuses the login, or went away."""


class NotFoundError(ShardwiseError):
    """There is no such database, table or column."""


class DataError(ShardwiseError):
    """Columns or values do not fit where they should go."""


class DatabaseError(ShardwiseError):
    """The database refused or failed a statement, or changed while it was read."""


class WriteUnfinishedError(ShardwiseError):
    """It is not known whether the write took effect. Run ``shardwise recover`` before writing again."""


class InstallError(ShardwiseError):
    """A driver, a library or a part of Shardwise is missing."""


class ShardwiseWarning(UserWarning):
    """The work went on, and this is worth knowing about its result."""


_CODES: dict[type[ShardwiseError], str] = {
    InputError: """URL_INVALID OPTION_UNKNOWN OPTION_INVALID OPTION_MISSING OPTION_UNSUPPORTED FILTER_INVALID
        QUERY_INVALID SPLIT_COLUMN_TYPE""",
    ServerConnectionError: "CONNECTION_FAILED CONNECTION_LOST TOO_MANY_CONNECTIONS LOGIN_FAILED TLS_FAILED",
    NotFoundError: "DATABASE_NOT_FOUND TABLE_NOT_FOUND COLUMN_NOT_FOUND FILE_NOT_FOUND",
    DataError: """VALUE_UNREPRESENTABLE SCHEMA_MISMATCH CONSTRAINT_VIOLATED DUPLICATE_KEY SHARDS_DIFFER DATA_MALFORMED
        LIMIT_EXCEEDED FILE_INVALID FILE_AMBIGUOUS""",
    DatabaseError: """PERMISSION_DENIED TABLE_LOCKED QUERY_FAILED QUERY_CANCELLED SCHEMA_CHANGED SNAPSHOT_LOST
        TABLE_EXISTS TABLE_IN_USE WRITE_FAILED""",
    WriteUnfinishedError: "WRITE_UNFINISHED",
    InstallError: "DRIVER_MISSING INSTALL_INCOMPLETE",
}
_CLASSES = {code: kind for kind, codes in _CODES.items() for code in codes.split()}

# A traceback then names them as users import them.
for _kind in (ShardwiseError, ShardwiseWarning, *_CODES):
    _kind.__module__ = "shardwise"


def coded_error(code: str, message: str, retryable: bool = False) -> ShardwiseError:
    return _CLASSES.get(code, ShardwiseError)(code, message, retryable)
