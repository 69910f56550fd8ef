from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from ._records import Member, match_members

if TYPE_CHECKING:
    from pyspark import RDD
    from pyspark.sql import Column, DataFrame, Row

T = TypeVar("T")


def _maker(cls: type[T], members: Sequence[Member]) -> Callable[[Row], T]:
    """The function may go to executors, which need not have this package."""
    plain = [(member.name, member.column, member.kind, member.takes_null) for member in members]

    def make(row: Row) -> T:
        values = {}
        for name, column, kind, takes_null in plain:
            value = row[column]
            if value is None and not takes_null:
                raise ValueError(f"column {column} has a NULL. Annotate {cls.__name__}.{name} with `| None`.")
            values[name] = kind(value) if value is not None and kind in (int, float, Decimal, bytes) else value
        return cls(**values)

    return make


class Dataset(Generic[T]):
    """A DataFrame whose rows come as instances of a class. It has the DataFrame's other methods too."""

    def __init__(self, cls: type[T], frame: DataFrame) -> None:
        self._cls = cls
        self._frame = frame
        self._make = _maker(cls, match_members(cls, frame.schema))

    def toDF(self) -> DataFrame:
        return self._frame

    @property
    def rdd(self) -> RDD[T]:
        return self._frame.rdd.map(self._make)

    def collect(self) -> list[T]:
        return [self._make(row) for row in self._frame.collect()]

    def take(self, num: int) -> list[T]:
        return self.limit(num).collect()

    def first(self) -> T | None:
        return next(iter(self.take(1)), None)

    def head(self, n: int | None = None) -> T | list[T] | None:
        return self.first() if n is None else self.take(n)

    def toLocalIterator(self) -> Iterator[T]:
        return map(self._make, self._frame.toLocalIterator())

    def filter(self, condition: Column | str) -> Dataset[T]:
        return Dataset(self._cls, self._frame.filter(condition))

    def orderBy(self, *columns: Column | str) -> Dataset[T]:
        return Dataset(self._cls, self._frame.orderBy(*columns))

    def limit(self, num: int) -> Dataset[T]:
        return Dataset(self._cls, self._frame.limit(num))

    where = filter
    sort = orderBy
    __iter__ = toLocalIterator

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._frame, name)

    def __repr__(self) -> str:
        return f"Dataset[{self._cls.__name__}]"
