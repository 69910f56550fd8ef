"""Threads that never keep the interpreter from ending, which those of concurrent.futures do."""

import threading
from collections.abc import Callable, Iterable
from concurrent import futures
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def settle(future: "futures.Future[Result]", work: Callable[[], Result]) -> None:
    try:
        future.set_result(work())
    except BaseException as error:
        future.set_exception(error)


def in_thread(work: Callable[[], Result]) -> "futures.Future[Result]":
    future: futures.Future[Result] = futures.Future()
    threading.Thread(target=settle, args=(future, work), name="shardwise", daemon=True).start()
    return future


def in_parallel(items: Iterable[Item], width: int, work: Callable[[Item], object]) -> None:
    """Works on at most ``width`` items at once. It returns or raises only when all has stopped."""
    waiting = list(items)
    count = min(width, len(waiting))
    lock = threading.Lock()

    def drain() -> None:
        try:
            while True:
                with lock:
                    if not waiting:
                        return
                    item = waiting.pop(0)
                work(item)
        finally:
            with lock:
                waiting.clear()

    if count <= 1:
        return drain()
    runs = [in_thread(drain) for _ in range(count)]
    futures.wait(runs)
    for run in runs:
        run.result()
