"""What PyMySQL has no call for: prepared statements, rows as they come, and LOAD DATA from memory."""

import struct
from collections.abc import Iterator, Sequence
from typing import Any

import pymysql
from pymysql.constants import COMMAND, FIELD_TYPE
from pymysql.protocol import FieldDescriptorPacket, OKPacketWrapper

from .._exchange import Json
from .tagged_rows import Parameter

# Well within the smallest max_allowed_packet.
PACKET_BYTES = 512 * 1024
LONG_LENGTH = 0xFE


def _bound(value: Parameter) -> tuple[int, bytes]:
    if value is None:
        return FIELD_TYPE.NULL, b""
    if isinstance(value, int):
        return FIELD_TYPE.LONGLONG, struct.pack("<q", value)
    if isinstance(value, float):
        return FIELD_TYPE.DOUBLE, struct.pack("<d", value)
    kind, data = (FIELD_TYPE.VAR_STRING, value.encode()) if isinstance(value, str) else (FIELD_TYPE.BLOB, value)
    return kind, struct.pack("<BQ", LONG_LENGTH, len(data)) + data


class Client(pymysql.Connection):  # type: ignore[misc]
    def prepare(self, sql: str) -> tuple[int, list[Json]]:
        """Gives the statement's id, and describes its result without running it."""
        self._execute_command(COMMAND.COM_STMT_PREPARE, sql)
        statement, columns, parameters = struct.unpack_from("<xIHH", self._read_packet().get_all_data())
        self._fields(parameters)
        described = [
            {
                "name": field.name,
                "typeId": field.type_code,
                "precision": field.length,
                "scale": field.scale,
                "flags": field.flags,
                "characterSet": field.charsetnr,
            }
            for field in self._fields(columns)
        ]
        return statement, described

    def run_prepared(self, statement: int, values: Sequence[Parameter]) -> None:
        bound = [_bound(value) for value in values]
        nulls = sum(1 << place for place, value in enumerate(values) if value is None)
        parts = [
            struct.pack("<IBI", statement, 0, 1),
            nulls.to_bytes((len(values) + 7) // 8, "little"),
            b"\1",
            *(bytes([kind, 0]) for kind, _ in bound),
            *(data for _, data in bound),
        ]
        self._execute_command(COMMAND.COM_STMT_EXECUTE, b"".join(parts))
        self._read_ok_packet()

    def load_data(self, sql: str, data: bytes) -> int:
        """Whichever file the server names, it gets the data. Gives the number of rows that it took."""
        self._execute_command(COMMAND.COM_QUERY, sql)
        reply = self._read_packet()
        if reply.is_load_local_packet():
            for start in range(0, len(data), PACKET_BYTES):
                self.write_packet(data[start : start + PACKET_BYTES])
            self.write_packet(b"")
            reply = self._read_packet()
        return int(OKPacketWrapper(reply).affected_rows)

    def start_query(self, sql: str) -> None:
        self._execute_command(COMMAND.COM_QUERY, sql)

    def result_rows(self) -> Iterator[list[bytes | None]]:
        """Unlike a cursor's, they can be dropped without being read to their end."""
        places = range(len(self._fields(self._read_packet().read_length_encoded_integer())))
        while not (packet := self._read_packet()).is_eof_packet():
            yield [packet.read_length_coded_string() for _ in places]

    def _fields(self, count: int) -> list[Any]:
        fields = [self._read_packet(FieldDescriptorPacket) for _ in range(count)]
        if count > 0:
            self._read_packet()
        return fields
