"""The WASM core under wasmtime. docs/wasm-boundary.md describes the calls."""

import functools
import json
from typing import Any, cast

import wasmtime

from ._errors import ShardwiseError
from ._files import built_file

ABI_VERSION = 1


@functools.cache
def _compiled() -> tuple[wasmtime.Engine, wasmtime.Module]:
    engine = wasmtime.Engine()
    return engine, wasmtime.Module(engine, built_file("shardwise.wasm").read_bytes())


class Core:
    """One instance of the module, for one thread at a time."""

    def __init__(self) -> None:
        engine, module = _compiled()
        self._store = wasmtime.Store(engine)
        self._exports = wasmtime.Instance(self._store, module, []).exports(self._store)
        self._memory = cast(wasmtime.Memory, self._exports["memory"])
        if self._run("abiVersion") != ABI_VERSION:
            raise ShardwiseError("INSTALL_INCOMPLETE", "the WASM core is of another version. Install Shardwise again.")

    def call(self, op: str, **members: object) -> dict[str, Any]:
        """Raises the core's coded error, if it gives one."""
        data = json.dumps({"op": op, **members}).encode()
        place = self._run("callInput", len(data))
        if place == 0:
            raise ShardwiseError("LIMIT_EXCEEDED", "the request is too large. Make it smaller.")
        self._memory.write(self._store, data, place)
        start = self._run("call") + 4
        length = int.from_bytes(self._memory.read(self._store, start - 4, start), "little")
        reply: dict[str, Any] = json.loads(self._memory.read(self._store, start, start + length))
        if "error" in reply:
            raise ShardwiseError(**reply["error"])
        return reply

    def _run(self, name: str, *arguments: int) -> int:
        return cast(int, cast(wasmtime.Func, self._exports[name])(self._store, *arguments))
