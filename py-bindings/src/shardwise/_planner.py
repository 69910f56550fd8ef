"""Plans with any core and any way to answer it, and so imports neither pyarrow nor wasmtime."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field

from ._exchange import Exchange, Json

log = logging.getLogger("shardwise")


@dataclass(frozen=True)
class Planning:
    # It holds the password.
    request: Json = field(repr=False)
    plan: Json
    text: str
    readers: list[Json] = field(repr=False)
    combiner: Json | None
    """Set if all partitions must go through one scan."""


def make_plan(core: Exchange, request: Json, answers: list[Json], answer: Callable[[Json], None]) -> Planning:
    """``answer`` adds to ``answers`` for the questions of the reply that it gets."""
    while "questions" in (reply := core.call("plan", request=request, answers=answers)):
        answer(reply)
    text = core.call("planText", plan=reply["plan"])["text"]
    log.info("%s", text)
    return Planning(request, reply["plan"], text, reply["readers"], reply["combiner"])
