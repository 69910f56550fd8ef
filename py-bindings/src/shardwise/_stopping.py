"""What stops a call, beside the KeyboardInterrupt that it meets in the main thread."""

import contextlib
import sys
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError

from ._errors import coded_error

Watch = Callable[[], None]
"""Raises if the call should stop."""


def check_stop(stop: object) -> None:
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise coded_error("OPTION_INVALID", "stop takes a threading.Event, which ends the work when it is set.")


def _cancellations() -> Callable[[], int]:
    """Under ``asyncio.run``, from Python 3.11, Ctrl-C raises nothing. It only asks to cancel the running task."""
    with contextlib.suppress(KeyError, RuntimeError, AttributeError):
        count: Callable[[], int] = sys.modules["asyncio"].current_task().cancelling
        return count
    return lambda: 0


def watching(stop: threading.Event | None) -> Watch:
    cancellations = _cancellations()
    earlier = cancellations()

    def watch() -> None:
        if cancellations() > earlier:
            raise sys.modules["asyncio"].CancelledError
        if stop is not None and stop.is_set():
            raise CancelledError("the stop event is set")

    return watch
