import contextlib
import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from .._core import Chunk
from .._exchange import Json
from .driver import Connection, DriverError, NextPage, Row, text_rows
from .own_thread import OwnThread
from .tagged_rows import chunks_of, inserts_of

Result = TypeVar("Result")

# How many of its steps SQLite takes before it looks whether it has been interrupted.
STEPS_BETWEEN_CHECKS = 100_000


@contextlib.contextmanager
def _as_driver_error() -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, sqlite3.Warning, ValueError) as error:
        raise DriverError("", str(error)) from None


def _statements(script: str) -> Iterator[str]:
    """The module's own executescript would first commit."""
    start = 0
    end = script.find(";")
    while end >= 0:
        if sqlite3.complete_statement(script[start : end + 1]):
            yield script[start : end + 1]
            start = end + 1
        end = script.find(";", end + 1)
    yield script[start:]


class SqliteConnection(Connection):
    """A wait for another connection's lock cannot be interrupted, so the calls have their own thread."""

    _database: sqlite3.Connection

    def __init__(self, endpoint: str, target: Json) -> None:
        super().__init__(endpoint, target)
        self._thread = OwnThread()
        self._scanning: sqlite3.Cursor | None = None

    def open(self) -> None:
        self._run(self._open)

    def execute(self, sql: str) -> None:
        self._run(lambda: [self._database.execute(statement).fetchall() for statement in _statements(sql)])

    def rows(self, sql: str) -> list[Row]:
        def fetch() -> list[Row]:
            cursor = self._database.execute(sql)
            return text_rows([column[0] for column in cursor.description or []], cursor)

        return self._run(fetch)

    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        def chunks() -> Iterator[bytes]:
            with _as_driver_error():
                self._scanning = self._database.execute(script["sql"])
                yield from chunks_of(self._scanning)

        return self._thread.iterate(chunks())

    def load(self, target: Json, chunk: Chunk) -> None:
        def insert() -> None:
            for sql, values in inserts_of(target, chunk):
                self._database.execute(sql, values)

        self._run(insert)

    def interrupt(self) -> None:
        self._thread.stop.set()

    def close(self) -> None:
        self.interrupt()
        self._thread.end(self._close)

    def _open(self) -> None:
        target = self._target
        path = Path(target["path"])
        if target["path"] == ":memory:" or (target["missing"] == "imagine" and not path.exists()):
            uri = "file::memory:"
        else:
            mode = "ro" if not target["writes"] else "rw" if target["missing"] == "refuse" else "rwc"
            uri = f"{path.absolute().as_uri()}?mode={mode}"
        self._database = sqlite3.connect(uri, target["busyMilliseconds"] / 1000, isolation_level=None, uri=True)
        # The core checks that text is UTF-8, and names the column where it is not.
        self._database.text_factory = bytearray
        self._database.set_progress_handler(lambda: self._thread.stop.is_set, STEPS_BETWEEN_CHECKS)

    def _close(self) -> None:
        # An open statement would keep the file locked.
        if self._scanning:
            self._scanning.close()
        self._database.close()

    def _run(self, call: Callable[[], Result]) -> Result:
        with _as_driver_error():
            return self._thread.run(call)
