from __future__ import annotations

import abc
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from .._exchange import Json

if TYPE_CHECKING:
    from .._core import Chunk

Row = dict[str, str | None]
NextPage = Callable[..., Json]
"""Asks the scan's core how to get more rows, from a database that gives them in pages."""

# The SQLSTATEs for a request that was never sent, a connection that broke, and a cancelled statement.
NOT_CONNECTED = "08001"
CONNECTION_FAILURE = "08006"
CANCELLED = "57014"

CLOSE_SECONDS = 2


class DriverError(Exception):
    """What a driver or a server said. The core turns it into a coded error, without any secret."""

    def __init__(self, state: str, message: str, number: int = 0, **more: str) -> None:
        super().__init__(message)
        self.state = state
        self.number = number
        self.more = more
        """What PostgreSQL says beside its message."""
        self.stage: str | None = None
        self.endpoint: str | None = None
        """In a load, the database that it is from."""

    def cause(self, stage: str) -> Json:
        told = {"state": self.state, "number": self.number, "message": str(self), "endpoint": self.endpoint}
        return {"stage": self.stage or stage, **told, **self.more}


def interrupted() -> DriverError:
    return DriverError(CANCELLED, "the statement was stopped")


class Connection(abc.ABC):
    """One connection, used for one thing at a time. Its calls block, and need a thread with no event loop."""

    def __init__(self, endpoint: str, target: Json) -> None:
        self.endpoint = endpoint
        self._target = target

    @abc.abstractmethod
    def open(self) -> None: ...

    @abc.abstractmethod
    def execute(self, sql: str) -> None: ...

    @abc.abstractmethod
    def rows(self, sql: str) -> list[Row]: ...

    def columns(self, sql: str) -> list[Json]:
        raise DriverError("0A000", "this database's columns are read from its catalog")

    def catalog(self, kind: str, names: list[str]) -> list[Row]:
        """What only the driver can tell. Most have nothing."""
        return []

    @abc.abstractmethod
    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        """Starts the statement, and gives the bytes for the core's decoder. The caller stops when that is done."""

    def end_scan(self) -> None:  # noqa: B027
        """Says that the scan was read to its end, so that the connection is idle again."""

    @abc.abstractmethod
    def load(self, target: Json, chunk: Chunk) -> None:
        """Fails if the database did not take all of the chunk."""

    @abc.abstractmethod
    def interrupt(self) -> None:
        """From any thread, and without waiting: fails the running call, and every later one."""

    @abc.abstractmethod
    def close(self) -> None:
        """Also cancels a statement that the server may still be running. It never fails."""


def _text(value: object) -> str | None:
    if isinstance(value, bytes | bytearray):
        return value.decode(errors="replace")
    return None if value is None else str(value)


def text_rows(names: Sequence[str], rows: Iterable[Sequence[object]]) -> list[Row]:
    return [dict(zip(names, map(_text, row), strict=True)) for row in rows]
