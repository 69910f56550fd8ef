import contextlib
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .driver import DriverError, Row, text_rows


@contextlib.contextmanager
def _as_driver_error() -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise DriverError("", str(error)) from None


class SqliteConnection:
    def __init__(self, target: dict[str, Any]) -> None:
        uri = f"{Path(target['path']).absolute().as_uri()}?mode=ro"
        with _as_driver_error():
            self._database = sqlite3.connect(uri, uri=True, timeout=target["busyMilliseconds"] / 1000)

    def execute(self, sql: str) -> None:
        with _as_driver_error():
            self._database.executescript(sql)

    def rows(self, sql: str) -> list[Row]:
        with _as_driver_error():
            cursor = self._database.execute(sql)
            return text_rows([column[0] for column in cursor.description], cursor)

    def columns(self, sql: str) -> list[dict[str, Any]]:
        raise DriverError("0A000", "SQLite's columns are read from its catalog")

    def close(self) -> None:
        self._database.close()
