import dataclasses
import socket
import threading
from concurrent.futures import Future

from .._dialogue.stop import Stop
from .._dialogue.threads import in_thread
from .._errors import ShardwiseError
from .._exchange import Json
from .conversation import Conversation
from .load import Feed


class Tasks:
    """The tasks of one write, which share its rows. Another starts whenever the database keeps them waiting."""

    def __init__(self, request: Json, question: Json, feed: Feed) -> None:
        self._request = {**request, "write": {**request["write"], "isTask": True}}
        self._question = question
        self._feed = feed
        self._stop = Stop()
        self._lock = threading.Lock()
        self._running: list[Future[None]] = []
        self._results: list[Json] = []
        self._failures: list[BaseException] = []
        self._lags = 0

    def run(self, stop: Stop) -> list[Json]:
        """It ends only when every task has closed its connections."""
        with stop.calling(self._stop.set):
            with self._lock:
                self._start()
            # The list grows meanwhile, but only through a task that is still running.
            for task in self._running:
                task.result()
        stop.check()
        if self._failures:
            raise self._failures[0]
        return self._results

    def _start(self) -> None:
        index = len(self._running)
        self._running.append(in_thread(lambda: self._run_or_stop_all(index)))

    def _lagged(self) -> None:
        with self._lock:
            self._lags += 1
            if self._lags in self._question["lagsToStart"]:
                self._start()

    def _run_or_stop_all(self, index: int) -> None:
        try:
            self._run_task(index)
        except BaseException as error:
            self._failures.append(error)
            self._stop.set()

    def _run_task(self, index: int) -> None:
        feed = dataclasses.replace(self._feed, lags=self._lagged)
        conversation = Conversation(self._request, feed, self._stop)
        task = {"script": self._question["script"], "index": index, "host": socket.gethostname()}
        try:
            self._results.append(conversation.run("writeTask", task=task)["result"])
        except ShardwiseError as error:
            raise conversation.interruption or error from None
