"""Drivers run what they are given, and decide nothing."""

import time
from typing import Any

from .._errors import ShardwiseError
from .driver import Connection, DriverError

__all__ = ["Connection", "DriverError", "connect"]


def connect(target: dict[str, Any]) -> Connection:
    """``target`` is the core's reply to ``connection``. It tries again only if the server was not reached."""
    for pause in target.get("retries", []):
        try:
            return _connect_once(target)
        except DriverError as error:
            if not error.state.startswith("08"):
                raise
        time.sleep(pause / 1000)
    return _connect_once(target)


def _connect_once(target: dict[str, Any]) -> Connection:
    """A driver is loaded only when it is used."""
    if target["driver"] == "sqlite":
        from .sqlite import SqliteConnection

        return SqliteConnection(target)
    if target["driver"] == "postgresql":
        from .postgresql import PostgresqlConnection

        return PostgresqlConnection(target)
    raise ShardwiseError(
        "DRIVER_MISSING", "Python has drivers for PostgreSQL and SQLite only. Plan this in Spark, or with the CLI."
    )
