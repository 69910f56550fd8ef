import contextlib
import re
import traceback
from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeVar

import arrow_odbc
import pyarrow as pa

from .._core import Chunk
from .._errors import coded_error
from .._exchange import Json
from .driver import Connection, DriverError, NextPage, Row, interrupted, text_rows
from .odbc_columns import as_answered, as_fetched, describe
from .own_thread import OwnThread
from .tagged_rows import Parameter, chunks_of, inserts_of

Result = TypeVar("Result")

# The library fills room for the longest value of each column, so a block has as many rows as fit these.
BLOCK_ROWS = 1000
BLOCK_BYTES = 8 * 1024 * 1024
BYTES_BESIDE_A_VALUE = 64
LONGEST_IN_A_CATALOG = 256 * 1024

_DIAGNOSIS = re.compile(r"State: (\w{5}), Native error: (-?\d+), Message: (.*)", re.DOTALL)
_VALUE_SIZE = re.compile(r"indicated by ODBC driver: Some\((\d+)\)")


def _parameter_text(value: Parameter) -> str | None:
    """arrow-odbc binds only text. The core's statement turns bytes back from hexadecimal."""
    return value.hex() if isinstance(value, bytes) else None if value is None else str(value)


class OdbcConnection(Connection):
    """arrow-odbc cannot cancel a call, so the calls have their own thread. Nor can it leave autocommit midway."""

    _client: Any = None

    def __init__(self, endpoint: str, target: Json) -> None:
        super().__init__(endpoint, target)
        self._thread = OwnThread()
        self._timeout = target["timeoutSeconds"] or None
        self._is_in_transaction = False
        self._scanning: Generator[tuple[object, ...], None, None] | None = None

    def open(self) -> None:
        def connect() -> None:
            self._client = arrow_odbc.connect(self._target["connectionString"], autocommit=False)

        with self._as_driver_error():
            self._thread.run(connect)

    def execute(self, sql: str) -> None:
        """Databases do not share statements for transactions, so the core's stand for calls of the driver."""
        # A commit after SET TRANSACTION would undo it.
        if sql in ("BEGIN", "COMMIT") or sql.startswith("SET TRANSACTION"):
            self._is_in_transaction = sql != "COMMIT"
        if sql == "COMMIT":
            # Outside a transaction, every call ends with a commit.
            self._run(lambda: None)
        elif sql != "BEGIN":
            self._run(lambda: self._execute(sql))

    def rows(self, sql: str) -> list[Row]:
        def fetch() -> list[Row]:
            reader = self._query(sql, as_answered, LONGEST_IN_A_CATALOG, batch_size=1)
            return text_rows(reader.schema.names, self._rows_of(reader))

        return self._run(fetch)

    def columns(self, sql: str) -> list[Json]:
        described: list[Json] = []

        def note(schema: pa.Schema) -> pa.Schema:
            described.extend(map(describe, schema))
            return as_fetched(schema)

        self._run(lambda: bool(self._query(sql, note, longest=1, batch_size=1)))
        return described

    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        longest = self._target["longestValue"]
        room = max(BLOCK_BYTES, len(script["wires"]) * (longest + BYTES_BESIDE_A_VALUE))

        def rows() -> Generator[tuple[object, ...], None, None]:
            with self._as_driver_error():
                yield from self._rows_of(self._query(script["sql"], as_fetched, longest, BLOCK_ROWS, room))

        self._scanning = rows()
        return self._thread.iterate(chunks_of(self._scanning))

    def load(self, target: Json, chunk: Chunk) -> None:
        def insert() -> None:
            for sql, values in inserts_of(target, chunk):
                self._execute(sql, list(map(_parameter_text, values)))

        self._run(insert)

    def interrupt(self) -> None:
        self._thread.stop.set()

    def close(self) -> None:
        self.interrupt()
        self._thread.end(self._close)

    def _close(self) -> None:
        """The library closes a statement or a connection when its last reference goes."""
        if self._scanning:
            self._scanning.close()
        client, self._client = self._client, None
        # Some drivers commit when they are closed.
        client.rollback()

    def _execute(self, sql: str, parameters: list[str | None] | None = None) -> None:
        if self._thread.stop.is_set:
            raise interrupted()
        self._client.execute(sql, parameters, query_timeout_sec=self._timeout)

    def _query(
        self,
        sql: str,
        map_schema: Callable[[pa.Schema], pa.Schema],
        longest: int,
        batch_size: int,
        room: int | None = None,
    ) -> Any:
        return self._client.read_arrow_batches(
            sql,
            batch_size=batch_size,
            max_bytes_per_batch=room,
            max_text_size=longest,
            max_binary_size=longest,
            map_schema=map_schema,
            fetch_concurrently=False,
            query_timeout_sec=self._timeout,
        )

    def _rows_of(self, reader: Any) -> Iterator[tuple[object, ...]]:
        for batch in reader:
            if self._thread.stop.is_set:
                raise interrupted()
            yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)

    def _run(self, call: Callable[[], Result]) -> Result:
        def on_its_own() -> Result:
            try:
                result = call()
            except arrow_odbc.Error:
                with contextlib.suppress(arrow_odbc.Error):
                    if not self._is_in_transaction:
                        self._client.rollback()
                raise
            if not self._is_in_transaction:
                self._client.commit()
            return result

        return self._thread.run(lambda: self._explained(on_its_own))

    def _explained(self, call: Callable[[], Result]) -> Result:
        with self._as_driver_error():
            return call()

    @contextlib.contextmanager
    def _as_driver_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            # Its frames would keep the statement and the connection open, with their locks.
            traceback.clear_frames(error.__traceback__)
            if isinstance(error, arrow_odbc.Error | pa.ArrowInvalid):
                raise self._translated(str(error)) from None
            raise

    def _translated(self, message: str) -> Exception:
        if diagnosis := _DIAGNOSIS.search(message):
            return DriverError(diagnosis[1], diagnosis[3].strip(), int(diagnosis[2]))
        size = _VALUE_SIZE.search(message)
        if size and int(size[1]) < self._target["longestValue"]:
            problem = f"the ODBC driver gave a value of {size[1]} bytes for a column that it described as shorter"
            return coded_error("LIMIT_EXCEEDED", f"{problem}. Cast that column to text in a query.")
        if "truncat" in message.lower() or "too large" in message:
            problem = f"a value is longer than the {self._target['longestValue']:,} bytes that ODBC has room for"
            return coded_error("LIMIT_EXCEEDED", f"{problem}. Raise odbcValueBytes.")
        return DriverError("", message)
