"""All I/O runs off the caller's thread, which may have an event loop, and is where Ctrl-C arrives."""

import atexit
import contextlib
import queue
import sys
import threading
import time
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any, Generic, TypeVar

from .._errors import coded_error
from .._stopping import Watch
from .stop import Stop
from .threads import settle

Message = TypeVar("Message")
Result = TypeVar("Result")

# An endless wait does not see Ctrl-C on every platform.
POLL_SECONDS = 0.1
# Only a driver that cannot be interrupted takes longer to close.
CLOSE_SECONDS = 5

_jobs: "weakref.WeakKeyDictionary[Job[Any, Any], None]" = weakref.WeakKeyDictionary()


class Job(Generic[Message, Result]):
    """Work in a thread of its own, which posts messages to the caller's."""

    def __init__(self, watch: Watch) -> None:
        self.stop = Stop()
        self._watch = watch
        self.outcome: Future[Result] = Future()
        self._mail: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self._thread = threading.Thread()
        self.outcome.add_done_callback(lambda _: self._mail.put(None))

    @property
    def is_running(self) -> bool:
        """In a forked child it is not, and the parent's connections are left alone."""
        return self._thread.is_alive() and not self.outcome.done()

    def post(self, message: Message) -> None:
        self._mail.put(message)

    def result(self) -> Result:
        if not self.outcome.done():
            raise coded_error("CONNECTION_LOST", "this work began before the process was forked. Start it again here.")
        return self.outcome.result()

    @contextlib.contextmanager
    def running(self, work: Callable[[], Result], patience: float = CLOSE_SECONDS) -> Iterator[Iterator[Message]]:
        """Gives the messages, which end with the work. Leaving the block stops it, and waits so many seconds."""
        self._thread = threading.Thread(target=settle, args=(self.outcome, work), name="shardwise", daemon=True)
        self._watch()
        _jobs[self] = None
        try:
            self._thread.start()
            yield self._messages()
        finally:
            self.halt(patience)

    def halt(self, patience: float) -> None:
        if not self.is_running or sys.is_finalizing():
            return
        self.stop.set()
        deadline = time.monotonic() + patience
        while self.is_running and time.monotonic() < deadline:
            self._next_message()

    def _next_message(self) -> Message | None:
        try:
            return self._mail.get(timeout=POLL_SECONDS)
        except queue.Empty:
            return None

    def _messages(self) -> Iterator[Message]:
        while self.is_running or not self._mail.empty():
            self._watch()
            if (message := self._next_message()) is not None:
                yield message


@atexit.register
def _halt_all() -> None:
    for reference in _jobs.keyrefs():
        if job := reference():
            job.halt(CLOSE_SECONDS)
