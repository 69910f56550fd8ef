"""asyncpg logs in and cancels. Statements go over its socket as simple queries, which any pooler takes.

The core reads a COPY's messages itself, and needs a column's type modifier, which asyncpg does not give.
"""

import asyncio
import contextlib
import ssl
import time
from collections.abc import Iterator
from typing import Any

import asyncpg

from .._core import Chunk
from .._exchange import Json
from .driver import CLOSE_SECONDS, CONNECTION_FAILURE, Connection, DriverError, NextPage, Row, interrupted, text_rows
from .postgresql_wire import Wire, data_row, error_response, row_description
from .sockets import keep_alive
from .tls import tls_context

# The server sends 8 KB at a time, and each turn of Python's costs as much as decoding far more.
# So a reader that has caught up with a long result lets the socket fill for a moment.
WORTH_A_TURN_BYTES = 128 * 1024
FILL_SECONDS = 0.002


def _login_error(error: Exception, target: Json) -> DriverError:
    if isinstance(error, asyncpg.PostgresError):
        return DriverError(error.sqlstate or "", str(error))
    if isinstance(error, asyncio.TimeoutError):
        return DriverError(CONNECTION_FAILURE, f"there was no answer within {target['connectSeconds']} seconds")
    return DriverError(CONNECTION_FAILURE, str(error) or type(error).__name__)


class PostgresqlConnection(Connection):
    _wire: Wire

    def __init__(self, endpoint: str, target: Json) -> None:
        super().__init__(endpoint, target)
        self._loop = asyncio.SelectorEventLoop()
        self._login: asyncio.Task[Any] | None = None
        self._client: Any = None
        self._is_interrupted = False
        # Whether the server may still be working on a statement.
        self._is_busy = False

    def open(self) -> None:
        self._login = self._loop.create_task(self._log_in())
        try:
            self._client = self._loop.run_until_complete(self._login)
        except asyncio.CancelledError:
            raise interrupted() from None
        keep_alive(self._client._transport.get_extra_info("socket"))
        self._wire = Wire(self._loop, self._client._transport)
        self._wire.is_interrupted |= self._is_interrupted

    def execute(self, sql: str) -> None:
        self._query(sql)

    def rows(self, sql: str) -> list[Row]:
        columns, rows = self._query(sql)
        return text_rows([column["name"] for column in columns], map(data_row, rows))

    def columns(self, sql: str) -> list[Json]:
        return self._query(sql)[0]

    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        self._wire.send_query(script["sql"])
        self._is_busy = True
        return self._chunks()

    def end_scan(self) -> None:
        self._is_busy = False

    def load(self, target: Json, chunk: Chunk) -> None:
        self._query(target["sql"], chunk.data)

    def interrupt(self) -> None:
        self._is_interrupted = True
        if hasattr(self, "_wire"):
            self._wire.is_interrupted = True
        with contextlib.suppress(RuntimeError):
            self._loop.call_soon_threadsafe(self._wake)

    def close(self) -> None:
        self._login = None
        if self._client is not None:
            if not self._is_busy:
                self._wire.take_leave(CLOSE_SECONDS)
            self._client._transport.abort()
        self._loop.run_until_complete(self._finish())
        self._loop.close()

    async def _finish(self) -> None:
        if self._client is not None:
            if self._is_busy:
                # A server that is computing, and not sending, would not notice the closed socket.
                with contextlib.suppress(Exception):
                    await asyncio.wait_for(self._client._cancel(self._loop.create_future()), CLOSE_SECONDS)
            self._client.terminate()
        # A transport closes its socket in the loop's next turn.
        await asyncio.sleep(0)

    def _wake(self) -> None:
        if self._client is not None:
            self._wire.wake()
        elif self._login is not None:
            self._login.cancel()

    async def _log_in(self) -> Any:
        tls = self._target["tls"]
        if not tls["tried"] or self._target["host"].startswith("/"):
            return await self._log_in_with(False)
        try:
            return await self._log_in_with(tls_context(tls))
        except DriverError as error:
            if tls["required"] or not ("rejected SSL upgrade" in str(error) or "pg_hba.conf" in str(error)):
                raise
        return await self._log_in_with(False)

    async def _log_in_with(self, context: ssl.SSLContext | bool) -> Any:
        if self._is_interrupted:
            raise interrupted()
        target = self._target
        settings = {"application_name": target["applicationName"], "options": target["options"]}
        try:
            return await asyncpg.connect(
                host=[target["host"]],
                port=target["port"],
                database=target["database"] or None,
                user=target["user"] or None,
                password=target["password"] or None,
                timeout=target["connectSeconds"] or None,
                ssl=context,
                server_settings={name: value for name, value in settings.items() if value},
            )
        except Exception as error:
            raise _login_error(error, target) from None

    def _chunks(self) -> Iterator[bytes]:
        total = 0
        worth_a_turn = WORTH_A_TURN_BYTES
        while True:
            chunk = self._wire.receive()
            yield chunk
            total += len(chunk)
            # To wait for more than this socket has been seen to hold would only slow the server.
            worth_a_turn = max(worth_a_turn, len(chunk) // 2)
            if len(chunk) < worth_a_turn < total:
                time.sleep(FILL_SECONDS)

    def _query(self, sql: str, copy_data: bytes = b"") -> tuple[list[Json], list[bytes]]:
        columns: list[Json] = []
        rows: list[bytes] = []
        refusal = None
        self._wire.send_query(sql)
        self._is_busy = True
        try:
            for kind, body in self._wire.messages():
                if kind == b"D":
                    rows.append(body)
                elif kind == b"T":
                    columns, rows = row_description(body), []
                elif kind == b"E":
                    refusal = error_response(body)
                elif kind == b"G":
                    self._wire.send(b"d", copy_data)
                    self._wire.send(b"c")
        except DriverError as error:
            # A server that ends the session says why first.
            raise refusal or error from None
        self._is_busy = False
        if refusal:
            raise refusal
        return columns, rows
