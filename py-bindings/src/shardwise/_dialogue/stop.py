import contextlib
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import TypeVar

Result = TypeVar("Result")


class Stopped(Exception):
    """The work was stopped from outside. Whoever stopped it knows why."""


class Stop:
    """Ends work from any thread."""

    def __init__(self) -> None:
        self.is_set = False
        # The collector may set it from inside any of these methods.
        self._lock = threading.RLock()
        self._callbacks: dict[object, Callable[[], object]] = {}

    def set(self) -> None:
        with self._lock:
            self.is_set = True
            for callback in list(self._callbacks.values()):
                callback()

    def check(self) -> None:
        if self.is_set:
            raise Stopped

    @contextlib.contextmanager
    def calling(self, callback: Callable[[], object]) -> Iterator[None]:
        """If it is set before the block ends, the callback runs, which must not wait."""
        key = object()
        with self._lock:
            self._callbacks[key] = callback
            if self.is_set:
                callback()
        try:
            yield
        finally:
            with self._lock:
                del self._callbacks[key]

    def sleep(self, seconds: float) -> None:
        woken = threading.Event()
        with self.calling(woken.set):
            woken.wait(seconds)

    def result_of(self, future: "Future[Result]") -> Result:
        woken = threading.Event()
        future.add_done_callback(lambda _: woken.set())
        with self.calling(woken.set):
            woken.wait()
        if not future.done():
            raise Stopped
        return future.result()
