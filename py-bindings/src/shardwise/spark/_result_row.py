"""Executors get this module with the task, and so it imports nothing of Shardwise's."""

import datetime
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, TypeVar

T = TypeVar("T")
Column = int | str


class ResultRow:
    """A row with JDBC's getters. A column is named, or counted from 1.

    As in JDBC, NULL is 0 or False for a number or a boolean, and ``wasNull`` tells the difference.
    """

    def __init__(self, names: Sequence[str], values: Sequence[Any]) -> None:
        self._names = names
        self._values = values
        self._was_null = False

    def findColumn(self, name: str) -> int:
        if name in self._names:
            return self._names.index(name) + 1
        for number, own in enumerate(self._names, 1):
            if own.lower() == name.lower():
                return number
        raise KeyError(f"there is no column {name!r} in {', '.join(self._names)}")

    def wasNull(self) -> bool:
        return self._was_null

    def getObject(self, column: Column) -> Any:
        number = self.findColumn(column) if isinstance(column, str) else column
        if not 1 <= number <= len(self._values):
            raise IndexError(f"there is no column {number}: they are counted from 1 to {len(self._values)}")
        value = self._values[number - 1]
        self._was_null = value is None
        return value

    def getString(self, column: Column) -> str | None:
        return self._converted(column, _text)

    def getBoolean(self, column: Column) -> bool:
        return bool(self._converted(column, _boolean))

    def getByte(self, column: Column) -> int:
        return self._integer(column, 8)

    def getShort(self, column: Column) -> int:
        return self._integer(column, 16)

    def getInt(self, column: Column) -> int:
        return self._integer(column, 32)

    def getLong(self, column: Column) -> int:
        return self._integer(column, 64)

    def getDouble(self, column: Column) -> float:
        value = self.getObject(column)
        return 0.0 if value is None else float(value)

    def getFloat(self, column: Column) -> float:
        return self.getDouble(column)

    def getBigDecimal(self, column: Column) -> Decimal | None:
        return self._converted(column, _decimal)

    def getBytes(self, column: Column) -> bytes | None:
        return self._converted(
            column, lambda value: value.encode() if isinstance(value, str) else bytes(memoryview(value))
        )

    def getDate(self, column: Column) -> datetime.date | None:
        return self._converted(column, lambda value: _timestamp(value).date())

    def getTime(self, column: Column) -> datetime.time | None:
        return self._converted(column, lambda value: _timestamp(value).time())

    def getTimestamp(self, column: Column) -> datetime.datetime | None:
        return self._converted(column, _timestamp)

    def _converted(self, column: Column, convert: Callable[[Any], T]) -> T | None:
        value = self.getObject(column)
        return None if value is None else convert(value)

    def _integer(self, column: Column, bits: int) -> int:
        number = int(self._converted(column, _decimal) or 0)
        if not -(2 ** (bits - 1)) <= number < 2 ** (bits - 1):
            raise OverflowError(f"column {column!r} has {number}, which does not fit {bits} bits")
        return number


def formatter(names: Sequence[str], format: Callable[[ResultRow], T]) -> Callable[[Sequence[Any]], T]:
    return lambda values: format(ResultRow(names, values))


def _text(value: Any) -> str:
    if isinstance(value, bytes | bytearray):
        return value.hex()
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def _decimal(value: Any) -> Decimal:
    return Decimal(str(value) if isinstance(value, float) else value)


def _timestamp(value: Any) -> datetime.datetime:
    return value if isinstance(value, datetime.datetime) else datetime.datetime.fromisoformat(str(value))


def _boolean(value: Any) -> bool:
    word = value.strip().lower() if isinstance(value, str) else ""
    if word in ("true", "t", "false", "f"):
        return word.startswith("t")
    return bool(_decimal(value))
