import contextlib
import functools
import queue
from collections.abc import Callable, Iterator
from concurrent import futures
from typing import TypeVar

from .._dialogue.stop import Stop, Stopped
from .._dialogue.threads import in_thread, settle
from .driver import CLOSE_SECONDS, interrupted

Result = TypeVar("Result")


class OwnThread:
    """For a driver whose calls cannot always be interrupted. Its caller can then leave one behind."""

    def __init__(self) -> None:
        self.stop = Stop()
        self._calls: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._ended = in_thread(self._serve)

    def run(self, call: Callable[[], Result]) -> Result:
        return self._result(self._submit(call))

    def iterate(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """It starts at once, and fetches each chunk while the one before is used."""

        def following(ahead: "futures.Future[bytes]") -> Iterator[bytes]:
            while chunk := self._result(ahead):
                ahead = self._submit(lambda: next(chunks, b""))
                yield chunk

        return following(self._submit(lambda: next(chunks, b"")))

    def end(self, last_call: Callable[[], object]) -> None:
        """That call runs when the others have returned, which may be after this one has."""
        self._calls.put(functools.partial(settle, futures.Future(), last_call))
        self._calls.put(None)
        with contextlib.suppress(futures.TimeoutError):
            self._ended.result(CLOSE_SECONDS)

    def _submit(self, call: Callable[[], Result]) -> "futures.Future[Result]":
        if self.stop.is_set:
            raise interrupted()
        future: futures.Future[Result] = futures.Future()
        self._calls.put(functools.partial(settle, future, call))
        return future

    def _result(self, future: "futures.Future[Result]") -> Result:
        try:
            return self.stop.result_of(future)
        except Stopped:
            raise interrupted() from None

    def _serve(self) -> None:
        for call in iter(self._calls.get, None):
            call()
