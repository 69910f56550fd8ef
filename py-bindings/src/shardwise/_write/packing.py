import ctypes
import struct

import pyarrow as pa

from .._core import Piece

_ARRAY = struct.Struct("<6I")
_NOTHING = Piece(b"", 0)
_NULL, _BOOLEAN, _LIST = pa.null().id, pa.bool_().id, pa.list_(pa.null()).id
_WITH_OFFSETS = {pa.string().id, pa.binary().id, _LIST}


def _bits(buffer: pa.Buffer, first: int, count: int) -> Piece:
    if first % 8 == 0:
        return Piece(buffer.address + first // 8, (count + 7) // 8)
    covering = memoryview(buffer)[first // 8 : (first + count + 7) // 8]
    shifted = int.from_bytes(covering, "little") >> first % 8
    return Piece(shifted.to_bytes(len(covering), "little"), (count + 7) // 8)


def _pieces_of(array: pa.Array) -> list[tuple[int, Piece, Piece, Piece]]:
    """The length, validity, offsets and data of a plain array, and then those of its elements."""
    kind, first, count = array.type, array.offset, len(array)
    is_list = kind.id == _LIST
    has_offsets = kind.id in _WITH_OFFSETS
    if count == 0 or kind.id == _NULL:
        empty = (count, _NOTHING, Piece(bytes(4), 4) if has_offsets else _NOTHING, _NOTHING)
        return [empty, *(_pieces_of(array.values[:0]) if is_list else [])]

    buffers = array.buffers()
    validity = _bits(buffers[0], first, count) if array.null_count > 0 else _NOTHING
    if kind.id == _BOOLEAN:
        return [(count, validity, _NOTHING, _bits(buffers[1], first, count))]
    if not has_offsets:
        width = kind.byte_width
        return [(count, validity, _NOTHING, Piece(buffers[1].address + first * width, count * width))]

    place = buffers[1].address + first * 4
    start, end = (ctypes.c_int32.from_address(place + row * 4).value for row in (0, count))
    offsets = Piece(place, (count + 1) * 4)
    if is_list:
        return [(count, validity, offsets, _NOTHING), *_pieces_of(array.values[start:end])]
    return [(count, validity, offsets, Piece(buffers[2].address + start, end - start) if end > start else _NOTHING)]


class PackedBatch:
    """Plain arrays in the form in which the core's encoder takes them (docs/wasm-boundary.md)."""

    def __init__(self, columns: list[pa.Array], rows: int) -> None:
        # The pieces point into their memory.
        self._columns = columns
        self.rows = rows
        self._arrays = [array for column in columns for array in _pieces_of(column)]
        self.size = sum(piece.length for _, *pieces in self._arrays for piece in pieces)

    def pieces(self) -> list[Piece]:
        description = [struct.pack("<I", self.rows)]
        buffers = []
        end = 4 + len(self._arrays) * _ARRAY.size
        for length, validity, offsets, data in self._arrays:
            places = end, end + validity.length, end + validity.length + offsets.length
            end = places[2] + data.length
            description.append(_ARRAY.pack(length, validity.length > 0, *places, data.length))
            buffers += [validity, offsets, data]
        head = b"".join(description)
        return [Piece(head, len(head)), *buffers]
