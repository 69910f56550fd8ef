"""MariaDB and MySQL through PyMySQL. Their ODBC driver would hold a whole result in memory, and cannot be cancelled."""

import contextlib
import threading
from collections.abc import Iterator

import pymysql
from pymysql.constants import CLIENT

from .._core import Chunk
from .._exchange import Json
from .driver import CLOSE_SECONDS, CONNECTION_FAILURE, Connection, DriverError, NextPage, Row, interrupted, text_rows
from .mysql_protocol import Client
from .sockets import Sockets
from .tagged_rows import chunks_of, inserts_of
from .tls import tls_context

# The numbers of the driver's own errors.
CLIENT_ERRORS = range(2000, 3000)
# Values arrive as the server's text. The core parses all but floats.
_CONVERTERS = {"float": float, "bytes": bytes}


def _driver_error(error: Exception) -> DriverError:
    number, message = error.args if isinstance(error, pymysql.Error) and len(error.args) == 2 else (0, str(error))
    if number <= 0 or number in CLIENT_ERRORS:
        return DriverError(CONNECTION_FAILURE, message or "the connection is closed")
    return DriverError(getattr(error, "sqlstate", None) or "", message, number)


class MysqlConnection(Connection):
    _client: Client

    def __init__(self, endpoint: str, target: Json) -> None:
        super().__init__(endpoint, target)
        self._sockets = Sockets()
        self._statements: dict[str, int] = {}
        self._is_open = False
        # Whether the server may still be working on a statement.
        self._is_busy = False

    def open(self) -> None:
        target = self._target
        seconds = target["connectMilliseconds"] / 1000 or None
        with self._working():
            self._client = Client(
                host=target["host"],
                user=target["user"] or None,
                password=target["password"].encode(),
                database=target["database"] or None,
                charset="utf8mb4",
                collation="utf8mb4_general_ci",
                conv={},
                autocommit=None,
                # Only load_data answers a request for a file, and never with one.
                client_flag=CLIENT.LOCAL_FILES,
                ssl=tls_context(target["tls"]) if target["tls"]["tried"] else None,
                ssl_disabled=not target["tls"]["tried"],
                read_timeout=seconds,
                defer_connect=True,
            )
            self._client.connect(self._sockets.connect(target["host"], target["port"], seconds))
            self._client._read_timeout = None
        self._is_open = True

    def execute(self, sql: str) -> None:
        with self._working():
            self._client.query(sql)

    def rows(self, sql: str) -> list[Row]:
        with self._working():
            cursor = self._client.cursor()
            cursor.execute(sql)
            return text_rows([column[0] for column in cursor.description or []], cursor.fetchall())

    def columns(self, sql: str) -> list[Json]:
        with self._working():
            return self._client.prepare(sql)[1]

    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        converters = [_CONVERTERS.get(wire, bytearray) for wire in script["wires"]]

        def converted() -> Iterator[list[object]]:
            with self._working():
                for row in self._client.result_rows():
                    yield [None if text is None else convert(text) for convert, text in zip(converters, row)]  # noqa: B905

        with self._working():
            self._client.start_query(script["sql"])
        self._is_busy = True
        return chunks_of(converted())

    def load(self, target: Json, chunk: Chunk) -> None:
        if target["format"] == "tagged-rows":
            return self._insert(target, chunk)
        with self._working():
            taken = self._client.load_data(target["sql"], chunk.data)
        for warning in self.rows(target["warningsSql"]):
            raise DriverError("", warning["Message"] or "", int(warning["Code"] or 0))
        if taken != chunk.rows:
            raise DriverError("", f"the server took {taken} of {chunk.rows} rows")

    def interrupt(self) -> None:
        self._sockets.cut()

    def close(self) -> None:
        if self._is_open:
            with contextlib.suppress(pymysql.Error):
                self._client.close()
        self._sockets.release_all()
        if self._is_open and self._is_busy:
            self._kill()

    def _insert(self, target: Json, chunk: Chunk) -> None:
        with self._working():
            for sql, values in inserts_of(target, chunk):
                if sql not in self._statements:
                    self._statements[sql] = self._client.prepare(sql)[0]
                self._client.run_prepared(self._statements[sql], values)

    def _kill(self) -> None:
        """A server that is computing, and not sending, would not notice the closed socket."""
        other = MysqlConnection(self.endpoint, self._target)
        deadline = threading.Timer(CLOSE_SECONDS, other.interrupt)
        deadline.start()
        with contextlib.suppress(DriverError):
            other.open()
            other.execute(f"{self._target['cancel']}{self._client.thread_id()}")
        deadline.cancel()
        other._is_busy = False
        other.close()

    @contextlib.contextmanager
    def _working(self) -> Iterator[None]:
        if self._sockets.is_cut:
            raise interrupted()
        self._is_busy = True
        try:
            yield
        except (pymysql.Error, OSError, RuntimeError) as error:
            failure = interrupted() if self._sockets.is_cut else _driver_error(error)
            self._is_busy = failure.number == 0
            raise failure from None
        self._is_busy = False
