"""The user's data as batches. All of this runs in the caller's thread, which some sources insist on."""

import contextlib
import itertools
import sys
from collections.abc import Generator, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import pyarrow as pa

from .._errors import ShardwiseError, coded_error
from .._exchange import Json
from .._scan import Scan
from .arrow_types import plain_type, type_name
from .casting import fitted
from .frames import check_exported_types, from_pandas


class _Part(NamedTuple):
    schema: pa.Schema
    batches: Iterable[pa.RecordBatch]


def _not_data(found: object) -> ShardwiseError:
    kinds = "a pyarrow, Polars, pandas or DuckDB table, a scan from read(), or an iterable of those"
    advice = f"Give {kinds}; pyarrow.table and pyarrow.Table.from_pylist make one."
    return coded_error("OPTION_INVALID", f"the data is not Arrow's, but has the type {type(found).__name__}. {advice}")


def _is_pandas(data: object) -> bool:
    # Another thread may be in the middle of importing it.
    frame = getattr(sys.modules.get("pandas"), "DataFrame", None)
    return frame is not None and isinstance(data, frame)


def _is_table(data: object) -> bool:
    return _is_pandas(data) or hasattr(data, "__arrow_c_stream__")


@contextlib.contextmanager
def _opened(data: Any) -> Iterator[_Part]:
    if _is_pandas(data):
        table = from_pandas(data)
        yield _Part(table.schema, table.to_batches())
    elif isinstance(data, pa.RecordBatch):
        yield _Part(data.schema, [data])
    # The errors of the next two would reach the user only as text if they went through Arrow's C interface.
    elif isinstance(data, Scan):
        with contextlib.closing(iter(data)) as batches:
            yield _Part(data.schema, batches)
    elif isinstance(data, pa.RecordBatchReader):
        yield _Part(data.schema, data)
    else:
        with _stream_of(data) as reader:
            yield _Part(reader.schema, reader)


def _stream_of(data: object) -> pa.RecordBatchReader:
    check_exported_types(data)
    try:
        return pa.RecordBatchReader.from_stream(data)
    except (pa.ArrowInvalid, TypeError):
        # It is no stream, or one of a single column's values.
        raise _not_data(data) from None


def _parts_of(data: Any) -> Generator[_Part, None, None]:
    """Closing it closes what it has opened, and the user's own generator."""
    if not _is_table(data) and (isinstance(data, str | bytes | Mapping) or not isinstance(data, Iterable)):
        raise _not_data(data)
    items = iter([data] if _is_table(data) else data)
    try:
        for item in items:
            with _opened(item) as part:
                yield part
    finally:
        if isinstance(items, Generator):
            items.close()


def _row_count(data: Any) -> int | None:
    """Only where it costs nothing. The length of a DuckDB relation would run its query."""
    if isinstance(data, Scan):
        estimate: int | None = data.plan()["estimatedRows"]
        return estimate
    is_in_memory = type(data).__name__ in ("DataFrame", "Table", "RecordBatch") and hasattr(data, "shape")
    return len(data) if is_in_memory else None


class Data:
    """It starts the source only when it must."""

    def __init__(self, data: Any, schema: pa.Schema | None) -> None:
        if schema is not None and not isinstance(schema, pa.Schema):
            advice = "To name the table's schema, write it before the table, as in sales.orders."
            raise coded_error("OPTION_INVALID", f"schema takes a pyarrow.Schema. {advice}")
        self.expected_rows = _row_count(data)
        self._parts = _parts_of(data)
        begun = list(itertools.islice(self._parts, 1 if schema is None else 0))
        if schema is None and not begun:
            raise coded_error("OPTION_MISSING", "the data has no batch to take its columns from. Set schema.")
        self._schema = begun[0].schema if schema is None else schema
        batches = (batch for part in itertools.chain(begun, self._parts) for batch in part.batches)
        self.batches = (fitted(batch, self._schema, schema is not None) for batch in batches if batch.num_rows > 0)

    @property
    def fields(self) -> list[Json]:
        return [
            {"name": field.name, "type": type_name(plain_type(field.type)), "nullable": field.nullable}
            for field in self._schema
        ]

    def close(self) -> None:
        self._parts.close()
