"""Copies the core's batches into pyarrow's memory."""

import ctypes
import struct

import pyarrow as pa

from .._exchange import Json

_ARRAY = struct.Struct("<6I")

_SIMPLE_TYPES = {
    "boolean": pa.bool_(),
    "int8": pa.int8(),
    "int16": pa.int16(),
    "int32": pa.int32(),
    "int64": pa.int64(),
    "float32": pa.float32(),
    "float64": pa.float64(),
    "text": pa.string(),
    "binary": pa.binary(),
    "date": pa.date32(),
    "time": pa.time64("us"),
    "timestamp": pa.timestamp("us"),
    "timestamptz": pa.timestamp("us", "UTC"),
    "duration": pa.duration("us"),
}


def _arrow_type(name: str) -> pa.DataType:
    if name in _SIMPLE_TYPES:
        return _SIMPLE_TYPES[name]
    if name.startswith("list<"):
        return pa.list_(_arrow_type(name[len("list<") : -1]))
    precision, scale = name[len("decimal(") : -1].split(",")
    return pa.decimal128(int(precision), int(scale))


def arrow_schema(fields: list[Json]) -> pa.Schema:
    return pa.schema([pa.field(field["name"], _arrow_type(field["type"]), field["nullable"]) for field in fields])


class _ArrayCopier:
    """Copies arrays in the order in which the core describes them."""

    def __init__(self, memory: int, place: int) -> None:
        self._memory = memory
        self._place = place

    def next(self, kind: pa.DataType) -> pa.Array:
        description = ctypes.string_at(self._memory + self._place, _ARRAY.size)
        length, null_count, validity, offsets, data, data_length = _ARRAY.unpack(description)
        self._place += _ARRAY.size

        buffers = [self._copy(validity, (length + 7) // 8) if null_count > 0 else None]
        if offsets != 0:
            buffers.append(self._copy(offsets, (length + 1) * 4))
        if isinstance(kind, pa.ListType):
            return pa.Array.from_buffers(kind, length, buffers, null_count, children=[self.next(kind.value_type)])
        return pa.Array.from_buffers(kind, length, [*buffers, self._copy(data, data_length)], null_count)

    def _copy(self, place: int, length: int) -> pa.Buffer:
        buffer = pa.allocate_buffer(length)
        ctypes.memmove(buffer.address, self._memory + place, length)
        return buffer


def copy_batch(memory: int, description: int, schema: pa.Schema) -> pa.RecordBatch:
    """The batch owns its buffers, so it stays valid when the core moves on."""
    if len(schema) == 0:
        rows = ctypes.c_int32.from_address(memory + description).value
        return pa.RecordBatch.from_struct_array(pa.Array.from_buffers(pa.struct([]), rows, [None], 0, children=[]))
    copier = _ArrayCopier(memory, description + 4)
    return pa.RecordBatch.from_arrays([copier.next(kind) for kind in schema.types], schema=schema)
