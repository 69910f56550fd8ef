"""The user's data as batches. All of this runs in the caller's thread, which some sources insist on."""

import itertools
import sys
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any

import pyarrow as pa

from .._errors import ShardwiseError, coded_error
from .._exchange import Json
from .._scan import Scan
from .arrow_types import plain_type, type_name


def _not_data(found: object) -> ShardwiseError:
    kinds = "a pyarrow, Polars, pandas or DuckDB table, a scan from read(), or an iterable of those"
    advice = f"Give {kinds}; pyarrow.table and pyarrow.Table.from_pylist make one."
    return coded_error("OPTION_INVALID", f"the data is not Arrow's, but has the type {type(found).__name__}. {advice}")


def _from_pandas(frame: Any, schema: pa.Schema | None) -> pa.Table:
    """An index is written only if it has a name."""
    try:
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        columns = frame.reset_index(named) if named else frame
        table = pa.Table.from_pandas(columns, preserve_index=False)
        return table if schema is None else table.cast(schema)
    except (pa.ArrowException, ValueError, OverflowError) as error:
        reason = "; ".join(map(str, reversed(error.args)))
    advice = "Give each column one type and a name of its own."
    raise coded_error("SCHEMA_MISMATCH", f"the pandas frame cannot become Arrow's: {reason}. {advice}")


def _table_like(data: Any, schema: pa.Schema | None) -> tuple[pa.Schema, Iterable[pa.RecordBatch]] | None:
    pandas = sys.modules.get("pandas")
    if pandas and isinstance(data, pandas.DataFrame):
        data = _from_pandas(data, schema)
    if isinstance(data, pa.RecordBatch):
        return data.schema, [data]
    # Their errors would reach the user only as text if they went through Arrow's C interface.
    if isinstance(data, Scan | pa.RecordBatchReader):
        return data.schema, data
    if not hasattr(data, "__arrow_c_stream__"):
        return None
    try:
        reader = pa.RecordBatchReader.from_stream(data)
    except pa.ArrowInvalid:
        # It is a stream of one column's values.
        raise _not_data(data) from None
    return reader.schema, reader


def _fields(schema: pa.Schema) -> list[Json]:
    return [
        {"name": field.name, "type": type_name(plain_type(field.type)), "nullable": field.nullable} for field in schema
    ]


def _outline(schema: pa.Schema) -> str:
    return ", ".join(f'"{field["name"]}" {field["type"]}' for field in _fields(schema))


class Data:
    """It starts the source only when it must."""

    def __init__(self, data: Any, schema: pa.Schema | None) -> None:
        if schema is not None and not isinstance(schema, pa.Schema):
            advice = "To name the table's schema, write it before the table, as in sales.orders."
            raise coded_error("OPTION_INVALID", f"schema takes a pyarrow.Schema. {advice}")
        self._given = schema
        self.expected_rows: int | None = None
        parts: Iterator[tuple[pa.Schema, Iterable[pa.RecordBatch]]]
        if whole := _table_like(data, schema):
            schema, parts = whole[0], iter([whole])
            self.expected_rows = _row_count(data)
        else:
            parts = self._parts_of(data)
        if schema is None:
            first = next(parts, None)
            if first is None:
                raise coded_error("OPTION_MISSING", "the data has no batch to take its columns from. Set schema.")
            schema, parts = first[0], itertools.chain([first], parts)
        self.fields = _fields(schema)
        self.batches = self._batches_of(parts, schema)

    def _parts_of(self, data: object) -> Iterator[tuple[pa.Schema, Iterable[pa.RecordBatch]]]:
        if isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable):
            raise _not_data(data)
        for item in data:
            part = _table_like(item, self._given)
            if part is None:
                raise _not_data(item)
            yield part

    @staticmethod
    def _batches_of(
        parts: Iterator[tuple[pa.Schema, Iterable[pa.RecordBatch]]], schema: pa.Schema
    ) -> Generator[pa.RecordBatch, None, None]:
        for _, batches in parts:
            for batch in batches:
                if batch.schema != schema and _outline(batch.schema) != _outline(schema):
                    problem = f"a batch has the columns ({_outline(batch.schema)}), and the data began with"
                    advice = "Give batches of one schema."
                    raise coded_error("SCHEMA_MISMATCH", f"{problem} ({_outline(schema)}). {advice}")
                if batch.num_rows > 0:
                    yield batch


def _row_count(data: Any) -> int | None:
    """Only where it costs nothing. The length of a DuckDB relation would run its query."""
    if isinstance(data, Scan):
        estimate: int | None = data.plan()["estimatedRows"]
        return estimate
    return (
        len(data) if type(data).__name__ in ("DataFrame", "Table", "RecordBatch") and hasattr(data, "shape") else None
    )
