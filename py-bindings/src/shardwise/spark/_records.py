"""Checks a dataclass or a named tuple against a DataFrame's columns."""

import dataclasses
import datetime
import types
import typing
from decimal import Decimal
from typing import Any, NamedTuple

from pyspark.sql import types as spark

from .._errors import coded_error

# The types of Spark's whose values each annotation takes without loss.
_SMALL_INTEGERS = (spark.ByteType, spark.ShortType, spark.IntegerType)
_TAKES: dict[Any, tuple[type[spark.DataType], ...]] = {
    bool: (spark.BooleanType,),
    int: (spark.IntegralType,),
    float: (spark.FloatType, spark.DoubleType, *_SMALL_INTEGERS),
    Decimal: (spark.DecimalType, spark.IntegralType),
    str: (spark.StringType, spark.CharType, spark.VarcharType),
    bytes: (spark.BinaryType,),
    datetime.date: (spark.DateType,),
    datetime.datetime: (spark.TimestampType, spark.TimestampNTZType),
    datetime.timedelta: (spark.DayTimeIntervalType,),
    list: (spark.ArrayType,),
}


class Member(NamedTuple):
    name: str
    column: str
    kind: Any
    takes_null: bool


def _has_default(field: dataclasses.Field[Any]) -> bool:
    return field.default is not dataclasses.MISSING or field.default_factory is not dataclasses.MISSING


def _declared_members(cls: type) -> dict[str, bool]:
    """Whether each has a default."""
    if dataclasses.is_dataclass(cls):
        return {field.name: _has_default(field) for field in dataclasses.fields(cls) if field.init}
    if isinstance(cls, type) and issubclass(cls, tuple) and hasattr(cls, "_fields"):
        return {name: name in getattr(cls, "_field_defaults", {}) for name in cls._fields}
    raise coded_error("OPTION_INVALID", f"dataset takes a dataclass or a named tuple first, and was given {cls!r}.")


def _alternatives(annotation: Any) -> tuple[Any, ...]:
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    parts = typing.get_args(annotation) if is_union else (annotation,)
    return tuple(typing.get_origin(part) or part for part in parts)


def _takes(kind: Any, column: spark.DataType) -> bool:
    is_whole = isinstance(column, spark.DecimalType) and column.scale == 0
    return kind in (Any, object) or isinstance(column, _TAKES.get(kind, ())) or (kind is int and is_whole)


def _column_named(name: str, schema: spark.StructType) -> spark.StructField | None:
    alike = [field for field in schema.fields if field.name.lower() == name.lower()]
    exact = [field for field in alike if field.name == name]
    return (exact or alike)[0] if exact or len(alike) == 1 else None


def match_members(cls: type, schema: spark.StructType) -> list[Member]:
    """A member that has a default needs no column."""
    declared = _declared_members(cls)
    annotations = typing.get_type_hints(cls)
    members = []
    for name, has_default in declared.items():
        column = _column_named(name, schema)
        if column is None and has_default:
            continue
        if column is None:
            problem = f"{cls.__name__}.{name} has no column. The columns are {', '.join(schema.names)}"
            raise coded_error("COLUMN_NOT_FOUND", f"{problem}. Rename it, or give it a default.")
        kinds = _alternatives(annotations.get(name, Any))
        fitting = [kind for kind in kinds if _takes(kind, column.dataType)]
        if not fitting:
            problem = (
                f"{cls.__name__}.{name} cannot hold column {column.name}, which is {column.dataType.simpleString()}"
            )
            raise coded_error("SCHEMA_MISMATCH", f"{problem}. Change its annotation, or cast the column in the query.")
        members.append(Member(name, column.name, fitting[0], bool({type(None), Any, object} & set(kinds))))
    return members
