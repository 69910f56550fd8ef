"""Drivers run what they are given, and decide nothing."""

from .._exchange import Json
from .._optional import import_optional
from .driver import Connection, DriverError

__all__ = ["Connection", "DriverError", "new_connection"]


def new_connection(endpoint: str, target: Json) -> Connection:
    """``target`` is the core's reply to ``connection``. A driver is loaded only when it is used."""
    match target["driver"]:
        case "postgresql":
            from .postgresql import PostgresqlConnection

            return PostgresqlConnection(endpoint, target)
        case "sqlite":
            from .sqlite import SqliteConnection

            return SqliteConnection(endpoint, target)
        case "kinetica":
            from .kinetica import KineticaConnection

            return KineticaConnection(endpoint, target)
        case "mysql":
            import_optional("pymysql", "PyMySQL")
            from .mysql import MysqlConnection

            return MysqlConnection(endpoint, target)
        case _:
            import_optional("arrow_odbc", "arrow-odbc", " (it needs unixODBC, such as Debian's unixodbc)")
            from .odbc import OdbcConnection

            return OdbcConnection(endpoint, target)
