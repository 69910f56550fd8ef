"""Drivers run what they are given, and decide nothing."""

from typing import Any

from .driver import Connection, DriverError

__all__ = ["Connection", "DriverError", "connect"]


def connect(target: dict[str, Any]) -> Connection:
    """``target`` is the core's reply to ``connection``. A driver is loaded only when it is used."""
    if target["driver"] == "sqlite":
        from .sqlite import SqliteConnection

        return SqliteConnection(target)
    from .postgresql import PostgresqlConnection

    return PostgresqlConnection(target)
