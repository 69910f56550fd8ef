"""Drivers run what they are given, and decide nothing."""

from typing import Any

from .._errors import ShardwiseError
from .driver import Connection, DriverError

__all__ = ["Connection", "DriverError", "connect"]


def connect(target: dict[str, Any]) -> Connection:
    """``target`` is the core's reply to ``connection``. A driver is loaded only when it is used."""
    if target["driver"] == "sqlite":
        from .sqlite import SqliteConnection

        return SqliteConnection(target)
    if target["driver"] == "postgresql":
        from .postgresql import PostgresqlConnection

        return PostgresqlConnection(target)
    raise ShardwiseError(
        "DRIVER_MISSING", "Python has drivers for PostgreSQL and SQLite only. Plan this in Spark, or with the CLI."
    )
