from collections.abc import Iterable, Sequence
from typing import Any, Protocol

Row = dict[str, str | None]


class DriverError(Exception):
    """What a driver or a server said. The core turns it into a coded error, without any secret."""

    def __init__(self, state: str, message: str) -> None:
        super().__init__(message)
        self.state = state


class Connection(Protocol):
    def execute(self, sql: str) -> None: ...

    def rows(self, sql: str) -> list[Row]: ...

    def columns(self, sql: str) -> list[dict[str, Any]]: ...

    def close(self) -> None: ...


def text_rows(names: Sequence[str], rows: Iterable[Sequence[object]]) -> list[Row]:
    return [
        {name: None if value is None else str(value) for name, value in zip(names, row, strict=True)} for row in rows
    ]
