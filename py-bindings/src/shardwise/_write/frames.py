"""pandas, Polars and DuckDB change some values on their way to Arrow, in silence. Those are refused here."""

import re
from typing import Any

import pyarrow as pa

from .._errors import ShardwiseError, coded_error

# Polars gives an object's address. DuckDB drops a time's zone, and gives the others in forms of its own.
_UNFAITHFUL_TYPES = re.compile(r"\b(Object|U?Int128|UHUGEINT|TIME WITH TIME ZONE|BIT|VARINT|BIGNUM)\b")
_QUOTED = re.compile(r"'[^']*'|\"[^\"]*\"")


def _not_arrow(problem: str, advice: str) -> ShardwiseError:
    return coded_error("SCHEMA_MISMATCH", f"the pandas frame cannot become Arrow's: {problem}. {advice}")


def _with_named_index(frame: Any) -> Any:
    names = [name for name in frame.index.names if name is not None]
    for name in set(names) & set(frame.columns):
        column = frame[name].reset_index(drop=True)
        if not frame.index.get_level_values(name).to_series().reset_index(drop=True).equals(column):
            raise _not_arrow(f'its index "{name}" differs from its column of that name', "Rename or drop one of them.")
    added = [name for name in names if name not in frame.columns]
    return frame.reset_index(added) if added else frame


def _is_same(given: Any, kept: Any) -> bool:
    if isinstance(kept, list):
        return all(map(_is_same, given, kept))
    return kept is None or bool(given == kept)


def _check_moments(name: str, given: Any, column: pa.ChunkedArray) -> None:
    """pyarrow takes the type of the first object, and cuts the others to fit it."""
    kind = column.type
    while pa.types.is_list(kind):
        kind = kind.value_type
    if given.dtype != object or not pa.types.is_temporal(kind):
        return
    for value, kept in zip(given, column.to_pylist(), strict=True):
        if not _is_same(value, kept):
            raise _not_arrow(f'in "{name}", {value} would become {kept}', "Give that column one type, or make it text.")


def from_pandas(frame: Any) -> pa.Table:
    """An index is written only if it has a name."""
    try:
        columns = _with_named_index(frame)
        table = pa.Table.from_pandas(columns, preserve_index=False)
    except (pa.ArrowException, ValueError, TypeError, OverflowError) as error:
        reason = "; ".join(map(str, reversed(error.args)))
        raise _not_arrow(reason, "Give each column one plain type and a name of its own.") from None
    for at, name in enumerate(table.column_names):
        _check_moments(name, columns.iloc[:, at], table.column(at))
    return table


def check_exported_types(data: Any) -> None:
    library = type(data).__module__.partition(".")[0].lstrip("_")
    if library not in ("polars", "duckdb") or not hasattr(data, "dtypes"):
        return
    for name, kind in zip(data.columns, data.dtypes, strict=True):
        if _UNFAITHFUL_TYPES.search(_QUOTED.sub("", str(kind))):
            problem = f'the column "{name}" has the type {kind}, whose values {library} does not pass on as they are'
            raise coded_error("SCHEMA_MISMATCH", f"{problem}. Make it text first.")
