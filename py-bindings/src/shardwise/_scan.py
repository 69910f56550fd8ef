from __future__ import annotations

import contextlib
import threading
from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, Any, cast

from . import _plan
from ._exchange import Json
from ._filters import Filter
from ._optional import import_optional
from ._planner import Planning
from ._progress import Progress, check_progress, counting
from ._request import OrderBy, read_request
from ._stopping import check_stop, watching

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow


class Scan:
    """A read that has not started. It is planned once, and each use reads the rows anew.

    DuckDB, Polars and pyarrow take it as it is. Rows come in no set order, unless ``order_by`` sets one.
    """

    def __init__(self, request: Json, progress: Progress, stop: threading.Event | None) -> None:
        self._request = request
        self._stop = stop
        self._progress = progress
        self._planning: Planning | None = None

    @property
    def schema(self) -> pyarrow.Schema:
        from ._read.batches import arrow_schema

        return arrow_schema(self._planned().plan["schema"])

    def plan(self) -> _plan.Plan:
        planning = self._planned()
        return _plan.Plan(planning.plan, planning.text)

    def __iter__(self) -> Generator[pyarrow.RecordBatch, None, None]:
        """Batches that own their memory. Closing or dropping the iterator stops the read and closes its connections."""
        from ._read.evaluation import evaluate

        planning = self._planned()
        batches = evaluate(planning, self.schema, watching(self._stop))
        with counting(self._progress, "Reading", planning.plan["estimatedRows"]) as add, contextlib.closing(batches):
            for batch in batches:
                add(batch.num_rows)
                yield batch

    def __arrow_c_schema__(self) -> object:
        return self.schema.__arrow_c_schema__()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        import pyarrow

        return pyarrow.RecordBatchReader.from_batches(self.schema, iter(self)).__arrow_c_stream__(requested_schema)

    def to_arrow(self) -> pyarrow.Table:
        """Reads every row into memory."""
        import pyarrow

        with contextlib.closing(iter(self)) as batches:
            return pyarrow.Table.from_batches(list(batches), self.schema)

    def to_pandas(self, **conversion: Any) -> pandas.DataFrame:
        """The columns keep their Arrow types, as NumPy's would round integers beside a NULL, and take NULL for NaN.

        The arguments go to ``pyarrow.Table.to_pandas``. ``types_mapper=None`` gives NumPy's types.
        """
        arrow_types = import_optional("pandas", "pandas").ArrowDtype
        return cast("pandas.DataFrame", self.to_arrow().to_pandas(**{"types_mapper": arrow_types, **conversion}))

    def to_polars(self) -> polars.DataFrame:
        from_arrow = import_optional("polars", "polars").from_arrow
        return cast("polars.DataFrame", from_arrow(self.to_arrow(), rechunk=False))

    def __repr__(self) -> str:
        return f"<shardwise.Scan: {self._planning.text.splitlines()[0] if self._planning else 'not yet planned'}>"

    def _planned(self) -> Planning:
        """A plan is kept, and a failure is not, so that a later call tries again."""
        self._planning = self._planning or _plan.planner(self._request, watching(self._stop))
        return self._planning


def read(
    url: str | None = None,
    table: str | None = None,
    *,
    columns: Iterable[str] | None = None,
    filter: Filter | None = None,
    order_by: OrderBy | None = None,
    limit: int | None = None,
    offset: int | None = None,
    progress: Progress = False,
    stop: threading.Event | None = None,
    **options: object,
) -> Scan:
    """Prepares to read a table, a view or a SELECT, in parallel where that is safe and pays.

    Args:
        columns: The names to read, in this order.
        filter: Tuples such as ``[("total", ">", 100)]``, or an expression from ``col``.
        order_by: Such as ``"total DESC, id"``, or ``[("total", "descending")]``.
        offset: The rows to skip before ``limit`` counts.
        progress: True for a bar, or a function of the number of rows so far.
        stop: Once it is set, from any thread, the work ends with ``concurrent.futures.CancelledError``.
        options: Those of docs/options.md, in any spelling: ``num_partitions=4``, ``shards=[...]``.
    """
    check_progress(progress)
    check_stop(stop)
    return Scan(read_request(url, table, columns, filter, order_by, limit, offset, options), progress, stop)
