"""A connection's socket, once asyncpg has logged in. The messages are those of PostgreSQL's manual, chapter 54."""

import asyncio
import collections
import contextlib
import struct
from collections.abc import Iterator

from .._exchange import Json
from .driver import CONNECTION_FAILURE, DriverError, interrupted

_HEADER = struct.Struct("!ci")
_FIELD = struct.Struct("!IhIhih")
RECEIVE_BYTES = 1024 * 1024


class Wire(asyncio.Protocol):
    """Its loop runs only while a call waits, so a slow consumer slows the server."""

    def __init__(self, loop: asyncio.AbstractEventLoop, transport: asyncio.Transport) -> None:
        self.is_interrupted = False
        self._loop = loop
        self._transport = transport
        self._arrived: collections.deque[bytes] = collections.deque()
        self._loss: str | None = None
        self._is_waiting = False
        transport.set_protocol(self)
        # asyncio has no public way to read more than 256 KiB in a turn, and with TLS it has none at all.
        if hasattr(transport, "max_size"):
            transport.max_size = RECEIVE_BYTES

    def data_received(self, data: bytes) -> None:
        self._arrived.append(data)
        self.wake()

    def connection_lost(self, error: Exception | None) -> None:
        self._loss = str(error or "the server closed the connection")
        self.wake()

    def wake(self) -> None:
        if self._is_waiting:
            self._loop.stop()

    def send(self, kind: bytes, body: bytes = b"") -> None:
        self._check()
        self._transport.write(_HEADER.pack(kind, len(body) + 4))
        if body and not self._transport.is_closing():
            self._transport.write(body)

    def send_query(self, sql: str) -> None:
        self._check()
        body = sql.encode(errors="replace") + b"\0"
        self._transport.write(_HEADER.pack(b"Q", len(body) + 4) + body)

    def receive(self) -> bytes:
        while not self._arrived:
            self._check()
            self._is_waiting = True
            self._loop.run_forever()
            self._is_waiting = False
        return self._arrived.popleft()

    def messages(self) -> Iterator[tuple[bytes, bytes]]:
        """Each one's kind and body, up to ReadyForQuery."""
        pending = bytearray()
        while True:
            pending += self.receive()
            while len(pending) >= _HEADER.size:
                kind, length = _HEADER.unpack_from(pending)
                if length < 4:
                    raise DriverError(CONNECTION_FAILURE, "the server's messages are damaged")
                if len(pending) <= length:
                    break
                body = bytes(pending[_HEADER.size : length + 1])
                del pending[: length + 1]
                if kind == b"Z":
                    self._arrived.extendleft([bytes(pending)] if pending else [])
                    return
                yield kind, body

    def take_leave(self, seconds: float) -> None:
        """It waits until the server has gone, so that the connection no longer counts against a limit."""

        def give_up() -> None:
            self.is_interrupted = True
            self.wake()

        self.is_interrupted = False
        self._loop.call_later(seconds, give_up)
        with contextlib.suppress(DriverError):
            self.send(b"X")
            while True:
                self.receive()

    def _check(self) -> None:
        if self.is_interrupted:
            raise interrupted()
        if self._loss is not None:
            raise DriverError(CONNECTION_FAILURE, self._loss)


def row_description(body: bytes) -> list[Json]:
    columns = []
    place = 2
    while place < len(body):
        end = body.index(0, place)
        _, _, type_id, _, modifier, _ = _FIELD.unpack_from(body, end + 1)
        columns.append({"name": body[place:end].decode(errors="replace"), "typeId": type_id, "modifier": modifier})
        place = end + 1 + _FIELD.size
    return columns


def data_row(body: bytes) -> list[bytes | None]:
    values: list[bytes | None] = []
    place = 2
    while place < len(body):
        length = int.from_bytes(body[place : place + 4], "big", signed=True)
        place += 4 + max(length, 0)
        values.append(body[place - length : place] if length >= 0 else None)
    return values


def error_response(body: bytes) -> DriverError:
    fields = {field[:1]: field[1:] for field in body.decode(errors="replace").split("\0")}
    return DriverError(
        fields.get("C", ""), fields.get("M", ""), detail=fields.get("D", ""), context=fields.get("W", "")
    )
