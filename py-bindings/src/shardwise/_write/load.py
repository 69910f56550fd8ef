import contextlib
import itertools
from collections.abc import Callable, Mapping
from concurrent import futures
from dataclasses import dataclass

from .._core import Chunk, Core, Status
from .._dialogue.stop import Stop
from .._dialogue.threads import in_thread
from .._drivers import Connection, DriverError
from .._exchange import Json
from .._planner import log
from .packing import PackedBatch


@dataclass(frozen=True)
class Feed:
    next: Callable[[Json, Core, Stop], PackedBatch | None]
    """Gives None at the end."""
    sent: Callable[[int], None]
    """The database has taken so many more rows."""
    lags: Callable[[], None] = lambda: None
    """A chunk is ready, and the database is still busy with the one before."""


class Load:
    """Encodes a feed's rows, and sends each chunk to its table's database while the next is made."""

    def __init__(self, core: Core, connections: Mapping[str, Connection], script: Json, feed: Feed) -> None:
        self._core = core
        self._connections = connections
        self._script = script
        self._feed = feed
        self._lanes = itertools.cycle(range(script.get("lanes", 1)))
        self._sending: dict[tuple[int, str], futures.Future[None]] = {}

    def run(self, stop: Stop) -> Json:
        """Gives the encoder's result."""
        self._core.call("openLoad", script=self._script)
        try:
            with stop.calling(self._interrupt):
                self._encode(stop)
                for sending in self._sending.values():
                    sending.result()
        except BaseException:
            self._interrupt()
            futures.wait(self._sending.values())
            raise
        return self._core.call("closeLoad")

    def _encode(self, stop: Stop) -> None:
        while True:
            batch = self._feed.next(self._script, self._core, stop)
            status = self._core.encode(batch.pieces() if batch else [])
            while status == Status.READY:
                self._send(self._core.chunk())
                status = self._core.next_chunk()
            if batch is None or status == Status.FAILED:
                return

    def _send(self, chunk: Chunk) -> None:
        target = self._script["targets"][chunk.target]
        lane = next(self._lanes), target["endpoint"]
        if earlier := self._sending.get(lane):
            if not earlier.done():
                self._feed.lags()
            earlier.result()
        self._sending[lane] = in_thread(lambda: self._load(target, chunk))

    def _load(self, target: Json, chunk: Chunk) -> None:
        log.debug("%s: %s -- %d rows", target["endpoint"], target["sql"], chunk.rows)
        try:
            self._connections[target["endpoint"]].load(target, chunk)
        except DriverError as error:
            error.endpoint = target["endpoint"]
            raise
        self._feed.sent(chunk.rows)

    def _interrupt(self) -> None:
        for target in self._script["targets"]:
            with contextlib.suppress(KeyError):
                self._connections[target["endpoint"]].interrupt()
