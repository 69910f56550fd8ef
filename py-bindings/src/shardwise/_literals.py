"""Spells Python's values as the core takes them in a filter."""

import datetime
import decimal
import numbers
import uuid

from ._errors import coded_error

_NOT_FINITE = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def _duration_text(duration: datetime.timedelta) -> str:
    length = abs(duration)
    minutes, seconds = divmod(length.days * 86400 + length.seconds, 60)
    sign = "-" if duration != length else ""
    nanoseconds = length.microseconds * 1000 + getattr(length, "nanoseconds", 0)
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}.{nanoseconds:09}"


def _from_library(value: object) -> object:
    """The scalars of pyarrow and NumPy, which need not be imported to be known."""
    if hasattr(value, "as_py"):
        return to_literal(value.as_py())
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind == "M":
        return {"timestamp": str(value)}
    if kind == "b" and getattr(value, "ndim", None) == 0:
        return bool(value)
    advice = "Give a number, text, bytes, a date or a time, or None for NULL."
    raise coded_error("FILTER_INVALID", f"the filter has a value of the type {type(value).__name__}. {advice}")


def to_literal(value: object) -> object:
    if value is None or isinstance(value, bool | str):
        return value
    # NumPy counts its durations among the integers, whatever their unit.
    if isinstance(value, numbers.Integral) and type(value).__name__ != "timedelta64":
        return {"number": str(int(value))}
    if isinstance(value, decimal.Decimal):
        return {"number": str(value)}
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        text = repr(float(value))
        return {"number": _NOT_FINITE.get(text, text)}
    if isinstance(value, bytes | bytearray | memoryview):
        return {"bytes": value.hex()}
    if isinstance(value, datetime.date):
        return {"timestamp": value.isoformat()}
    if isinstance(value, datetime.timedelta):
        return _duration_text(value)
    if isinstance(value, datetime.time | uuid.UUID):
        return str(value)
    return _from_library(value)
