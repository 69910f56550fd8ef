import threading
from collections.abc import Callable

import pyarrow as pa

from .._core import Core
from .._dialogue.stop import Stop
from .._exchange import Json
from .arrow_types import plain_array, plain_type
from .packing import PackedBatch
from .shared_bytes import shared_bytes


class Slices:
    """The batches of a write, in pieces that several tasks take in turn."""

    def __init__(self, next_batch: Callable[[Stop], pa.RecordBatch | None]) -> None:
        self._next_batch = next_batch
        self._lock = threading.Lock()
        self._columns: list[tuple[pa.Array, pa.DataType]] = []
        self._rows = 0
        self._taken = 0

    def next(self, script: Json, core: Core, stop: Stop) -> PackedBatch | None:
        """Gives None at the end."""
        with self._lock:
            stop.check()
            if self._taken == self._rows:
                batch = self._next_batch(stop)
                if batch is None:
                    return None
                self._columns = [(column, plain_type(column.type)) for column in batch.columns]
                self._rows, self._taken = batch.num_rows, 0
            sent = [self._columns[column["index"]] for column in script["columns"]]
            return self._cut(sent, core)

    def _cut(self, columns: list[tuple[pa.Array, pa.DataType]], core: Core) -> PackedBatch:
        while True:
            rows = core.rows_to_pack(self._rows - self._taken)
            parts = [(array.slice(self._taken, rows), kind) for array, kind in columns]
            if not core.fits(rows, sum(shared_bytes(part) for part, kind in parts if part.type != kind)):
                continue
            packed = PackedBatch([plain_array(part, kind) for part, kind in parts], rows)
            if core.fits(rows, packed.size):
                self._taken += rows
                return packed
