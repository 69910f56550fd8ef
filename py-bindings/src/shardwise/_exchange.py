"""The core's JSON call, over any runtime for WASM. docs/wasm-boundary.md describes it."""

import json
from collections.abc import Callable
from typing import Any

from ._errors import coded_error

Json = dict[str, Any]


class Exchange:
    def __init__(self, exchange: Callable[[str], str]) -> None:
        self._exchange = exchange

    def call(self, op: str, **members: object) -> Json:
        """Raises the core's coded error, if it gives one."""
        reply: Json = json.loads(self._exchange(json.dumps({"op": op, **members})))
        if "error" in reply:
            raise coded_error(**reply["error"]) from None
        return reply
