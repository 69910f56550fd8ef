"""Spells Python's values as the core takes them in a filter."""

import datetime
import decimal
import numbers
import uuid
from typing import Any

from ._errors import coded_error

_NOT_FINITE = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def _clock_text(nanoseconds: int) -> str:
    seconds, fraction = divmod(abs(nanoseconds), 10**9)
    minutes, seconds = divmod(seconds, 60)
    return f"{'-' if nanoseconds < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}.{fraction:09}"


def _nanoseconds(duration: datetime.timedelta) -> int:
    microseconds = (duration.days * 86400 + duration.seconds) * 10**6 + duration.microseconds
    return microseconds * 1000 + getattr(duration, "nanoseconds", 0)


def _from_numpy_time(value: Any) -> object:
    """``item`` gives a count, and no object of Python's, for nanoseconds."""
    plain = value.item()
    if not isinstance(plain, int):
        return to_literal(plain)
    if value.dtype.kind == "M":
        return {"timestamp": str(value)}
    return {"clock": _clock_text(int(value.astype("timedelta64[ns]").item()))}


def _from_library(value: object) -> object:
    """The scalars of pyarrow and NumPy, which need not be imported to be known."""
    if hasattr(value, "as_py"):
        return to_literal(value.as_py())
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind in ("M", "m") and getattr(value, "ndim", None) == 0:
        return _from_numpy_time(value)
    if kind == "b" and getattr(value, "ndim", None) == 0:
        return bool(value)
    advice = "Give a number, text, bytes, a date or a time, or None for NULL."
    raise coded_error("FILTER_INVALID", f"the filter has a value of the type {type(value).__name__}. {advice}")


def to_literal(value: object) -> object:
    if value is None or isinstance(value, bool | str):
        return value
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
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
        return {"clock": _clock_text(_nanoseconds(value))}
    if isinstance(value, datetime.time):
        return {"clock": str(value)}
    if isinstance(value, uuid.UUID):
        return str(value)
    return _from_library(value)
