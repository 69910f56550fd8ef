import threading
from collections.abc import Callable

import pyarrow as pa

from .._dialogue.stop import Stop
from .._exchange import Json
from .arrow_types import plain_array, plain_type
from .packing import PackedBatch

FIRST_SLICE_ROWS = 1024
# Each slice of each column costs Python's time, and larger ones would fall out of the processor's cache.
SLICE_BYTES = 2 * 1024 * 1024


class Slices:
    """The batches of a write, in pieces that several tasks take in turn."""

    def __init__(self, next_batch: Callable[[Stop], pa.RecordBatch | None]) -> None:
        self._next_batch = next_batch
        self._lock = threading.Lock()
        self._columns: list[tuple[pa.Array, pa.DataType]] = []
        self._rows = 0
        self._taken = 0
        self._slice_rows = FIRST_SLICE_ROWS

    def next(self, script: Json, stop: Stop) -> PackedBatch | None:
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
            return self._cut(sent, min(script["chunkBytes"], SLICE_BYTES))

    def _cut(self, columns: list[tuple[pa.Array, pa.DataType]], wanted_bytes: int) -> PackedBatch:
        while True:
            left = self._rows - self._taken
            rows = left if left < 1.5 * self._slice_rows else self._slice_rows
            packed = PackedBatch([plain_array(array.slice(self._taken, rows), kind) for array, kind in columns], rows)
            fitting = rows * wanted_bytes // max(packed.size, 1)
            most = min(fitting, 2 * self._slice_rows, wanted_bytes // max(len(columns), 1))
            # A slice that starts within a byte would have its bits shifted.
            self._slice_rows = most - most % 8 or max(most, 1)
            if packed.size <= 2 * wanted_bytes or rows == 1:
                self._taken += rows
                return packed
