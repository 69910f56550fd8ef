import collections
import functools
import threading
from collections.abc import Generator, Iterator

import pyarrow as pa

from .._core import Core, Status
from .._dialogue.connections import logged
from .._dialogue.job import Job
from .._dialogue.threads import in_parallel
from .._drivers import Connection
from .._exchange import Json
from .._planner import Planning
from .._stopping import Watch
from .._warn import warn
from .batches import copy_batch
from .sessions import Sessions


class _Evaluation:
    """One run of a plan. Each worker takes a scan at a time: one partition, or all if they are combined."""

    def __init__(self, planning: Planning, schema: pa.Schema, watch: Watch) -> None:
        self._planning = planning
        self._schema = schema
        readers = {reader["endpoint"]: reader for reader in planning.readers}
        tasks = [
            {"index": index, "partition": partition, "reader": readers[partition["endpoint"]]}
            for index, partition in enumerate(planning.plan["partitions"])
        ]
        self._scans = collections.deque([tasks] if planning.combiner and tasks else [[task] for task in tasks])
        self._workers = max(min(planning.plan["connections"], len(self._scans)), 1)
        # Each batch takes room until the consumer has it, so a slow consumer slows the database.
        self._room = threading.Semaphore(self._workers)
        self._failures: list[BaseException] = []
        self._job: Job[pa.RecordBatch | str, None] = Job(watch)
        self._stop = self._job.stop

    def results(self) -> Generator[pa.RecordBatch, None, None]:
        warned = dict.fromkeys(self._planning.plan["warnings"])
        for warning in warned:
            warn(warning)
        with self._job.running(self._run) as messages:
            for message in messages:
                if not isinstance(message, str):
                    self._room.release()
                    yield message
                elif message not in warned:
                    warned[message] = None
                    warn(message)
        self._job.result()
        # Later errors only follow from the first.
        if self._failures:
            raise self._failures[0]

    def _run(self) -> None:
        sessions = Sessions(self._planning, self._stop)
        wake = functools.partial(self._room.release, self._workers)
        try:
            with self._stop.calling(sessions.connections.interrupt_all), self._stop.calling(wake):
                in_parallel(range(self._workers), self._workers, lambda _: self._work(sessions))
        finally:
            sessions.connections.close_all()

    def _work(self, sessions: Sessions) -> None:
        try:
            core = Core()
            while tasks := self._next_scan():
                self._scan(core, sessions, tasks)
        except BaseException as error:
            self._failures.append(error)
            self._stop.set()

    def _next_scan(self) -> list[Json]:
        self._stop.check()
        try:
            return self._scans.popleft()
        except IndexError:
            return []

    def _scan(self, core: Core, sessions: Sessions, tasks: list[Json]) -> None:
        for task in tasks:
            task["snapshot"] = sessions.snapshot_id(task)
        combiner = self._planning.combiner
        scripts = core.call("openScan", request=self._planning.request, tasks=tasks, combiner=combiner)["scripts"]
        sessions.check_map(tasks[0], scripts[0])

        @functools.cache
        def stream(index: int) -> tuple[Connection, Iterator[bytes]]:
            connection = sessions.acquire(tasks[index], scripts[index])
            logged(connection, scripts[index]["sql"])
            with sessions.explained(tasks[index], "read"):
                return connection, connection.scan(scripts[index], functools.partial(core.call, "nextPage", task=index))

        # A merge needs them all, and the databases can then sort at the same time.
        for index in range(len(tasks) if combiner and combiner["presorted"] else 0):
            stream(index)

        data = b""
        while (status := core.advance(data)) not in (Status.DONE, Status.FAILED):
            self._stop.check()
            data = b""
            if status == Status.READY:
                self._hand_over(core)
                continue
            index = core.task() if len(tasks) > 1 else 0
            connection, chunks = stream(index)
            if status == Status.NEEDS_INPUT:
                with sessions.explained(tasks[index], "read"):
                    data = next(chunks)
            else:
                connection.end_scan()
                sessions.release(tasks[index], connection)
        for warning in core.call("closeScan")["warnings"]:
            self._job.post(warning)

    def _hand_over(self, core: Core) -> None:
        self._room.acquire()
        self._stop.check()
        description = core.batch()
        self._job.post(copy_batch(core.memory_address(), description, self._schema))


def evaluate(planning: Planning, schema: pa.Schema, watch: Watch) -> Generator[pa.RecordBatch, None, None]:
    return _Evaluation(planning, schema, watch).results()
