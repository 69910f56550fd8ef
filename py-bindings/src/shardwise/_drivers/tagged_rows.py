"""The core's format for a driver that works in rows (docs/wasm-boundary.md)."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .._core import Chunk
from .._exchange import Json

NULL, INTEGER, FLOAT, TEXT, BYTES = range(5)
CHUNK_BYTES = 256 * 1024

Parameter = int | float | str | bytes | None

_length = struct.Struct("<i")
_integer = struct.Struct("<Bq")
_float = struct.Struct("<Bd")
_sized = struct.Struct("<Bi")


def _tagged(value: Any) -> bytes:
    """A bytearray is text that the driver has left as its bytes."""
    kind = type(value)
    if kind is bytearray or kind is bytes:
        return _sized.pack(TEXT if kind is bytearray else BYTES, len(value)) + bytes(value)
    if kind is int or kind is bool:
        return _integer.pack(INTEGER, value)
    if kind is float:
        return _float.pack(FLOAT, value)
    if value is None:
        return bytes([NULL])
    text: bytes = value.encode()
    return _sized.pack(TEXT, len(text)) + text


def chunks_of(rows: Iterable[Iterable[object]]) -> Iterator[bytes]:
    pending = bytearray()
    for row in rows:
        values = b"".join(map(_tagged, row))
        pending += _length.pack(len(values))
        pending += values
        if len(pending) >= CHUNK_BYTES:
            yield bytes(pending)
            pending.clear()
    yield bytes(pending + _length.pack(-1))


def _read_values(data: bytes, place: int, end: int, values: list[Parameter]) -> None:
    while place < end:
        tag = data[place]
        if tag == NULL:
            values.append(None)
            place += 1
        elif tag <= FLOAT:
            values.append((_integer if tag == INTEGER else _float).unpack_from(data, place)[1])
            place += _integer.size
        else:
            start = place + _sized.size
            place = start + _sized.unpack_from(data, place)[1]
            values.append(data[start:place].decode() if tag == TEXT else data[start:place])


def inserts_of(target: Json, chunk: Chunk) -> Iterator[tuple[str, Sequence[Parameter]]]:
    """The statements for a chunk, and their values: whole blocks, and then single rows."""
    values: list[Parameter] = []
    rows = place = 0
    while place < len(chunk.data):
        start = place + _length.size
        place = start + _length.unpack_from(chunk.data, place)[0]
        _read_values(chunk.data, start, place, values)
        rows += 1
        if rows == target["blockRows"]:
            yield target["blockSql"], values
            values, rows = [], 0
    for row in range(rows):
        width = len(values) // rows
        yield target["sql"], values[row * width : (row + 1) * width]
