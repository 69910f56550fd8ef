"""The WASM core under wasmtime. docs/wasm-boundary.md describes its exports."""

import contextlib
import ctypes
import enum
import functools
import struct
import threading
import weakref
from collections.abc import Iterable
from typing import NamedTuple, cast

import wasmtime

from ._errors import coded_error
from ._exchange import Exchange
from ._files import built_file

ABI_VERSION = 1
LONGEST_INPUT = 2**31 - 1

_compiling = threading.Lock()


class Status(enum.IntEnum):
    NEEDS_INPUT = 0
    READY = 1
    DONE = 2
    FAILED = 3
    INPUT_ENDED = 4


class Piece(NamedTuple):
    """Bytes that are copied without holding the interpreter's lock. Whoever made it keeps them alive."""

    source: int | bytes
    length: int


class Chunk(NamedTuple):
    """Whole rows from the encoder, for the target at that place in the load's script."""

    data: bytes
    rows: int
    target: int


@functools.cache
def _compiled() -> tuple[wasmtime.Engine, wasmtime.Module]:
    config = wasmtime.Config()
    # Without a home folder that can be written, each process compiles the module anew.
    with contextlib.suppress(wasmtime.WasmtimeError):
        config.cache = True
    engine = wasmtime.Engine(config)
    return engine, wasmtime.Module(engine, built_file("shardwise.wasm").read_bytes())


class Core(Exchange):
    """One instance of the module. Any thread may make calls, and one at a time runs its scan or its load."""

    def __init__(self) -> None:
        # A bound method would make a cycle, and the instance's memory would wait for the collector.
        this = weakref.proxy(self)
        super().__init__(lambda call: this._exchange_text(call))
        with _compiling:
            engine, module = _compiled()
        self._lock = threading.Lock()
        self._store = wasmtime.Store(engine)
        self._exports = wasmtime.Instance(self._store, module, []).exports(self._store)
        self._memory = cast(wasmtime.Memory, self._exports["memory"])
        if self._run("abiVersion") != ABI_VERSION:
            raise coded_error("INSTALL_INCOMPLETE", "the WASM core is of another version. Install Shardwise again.")

    def memory_address(self) -> int:
        """Where the instance's memory starts, until the next call."""
        return ctypes.addressof(self._memory.data_ptr(self._store).contents)

    def advance(self, data: bytes = b"") -> Status:
        """Gives the open scan more input, or with none lets it go on after a batch."""
        length = self._fill("scanInput", [Piece(data, len(data))]) if data else 0
        return Status(self._run("scanAdvance", length))

    def task(self) -> int:
        """Which of the scan's tasks needs input, or has ended."""
        return self._run("scanTask")

    def batch(self) -> int:
        """The place of the ready batch's description."""
        return self._run("scanBatch")

    def rows_to_pack(self, left: int) -> int:
        """How many of the rows that are left the open load's next batch should have."""
        return self._run("loadRows", min(left, LONGEST_INPUT))

    def fits(self, rows: int, length: int) -> bool:
        """If not, the batch must be cut again."""
        return bool(self._run("loadFits", rows, min(length, LONGEST_INPUT)))

    def encode(self, batch: list[Piece]) -> Status:
        """Gives the open load a batch, or with no pieces ends its last chunks."""
        return Status(self._run("loadAdvance", self._fill("loadInput", batch) if batch else 0))

    def next_chunk(self) -> Status:
        return Status(self._run("loadNext"))

    def chunk(self) -> Chunk:
        place = self._run("loadChunk")
        length, rows, target = struct.unpack("<3i", self._read(place, 12))
        return Chunk(self._read(place + 12, length), rows, target)

    def _exchange_text(self, call: str) -> str:
        data = call.encode()
        with self._lock:
            self._fill("callInput", [Piece(data, len(data))])
            place = self._run("call")
            return self._read(place + 4, int.from_bytes(self._read(place, 4), "little")).decode(errors="replace")

    def _fill(self, export: str, pieces: Iterable[Piece]) -> int:
        total = sum(piece.length for piece in pieces)
        place = self._run(export, min(total, LONGEST_INPUT))
        if place == 0:
            raise coded_error("LIMIT_EXCEEDED", "a request or a row is too large. Make it smaller.")
        address = self.memory_address() + place
        for source, length in pieces:
            if length > 0:
                ctypes.memmove(address, source, length)
                address += length
        return total

    def _read(self, place: int, length: int) -> bytes:
        return ctypes.string_at(self.memory_address() + place, length)

    def _run(self, export: str, *arguments: int) -> int:
        try:
            result = cast(wasmtime.Func, self._exports[export])(self._store, *arguments)
        except wasmtime.Trap as trap:
            raise coded_error("INTERNAL_ERROR", "the core stopped. This is a fault: please report it.") from trap
        # A place above 2 GiB comes back negative.
        return cast(int, result) & 0xFFFFFFFF
