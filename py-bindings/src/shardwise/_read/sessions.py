import contextlib
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator

from .._core import Core
from .._dialogue.connections import Connections, logged, run_script
from .._dialogue.stop import Stop
from .._drivers import Connection, DriverError
from .._exchange import Json
from .._planner import Planning


def _endpoint(task: Json) -> str:
    endpoint: str = task["partition"]["endpoint"]
    return endpoint


class Sessions:
    """The connections of one run of a plan, set up for its partitions, and the snapshots that they share."""

    def __init__(self, planning: Planning, stop: Stop) -> None:
        self._core = Core()
        self._request = planning.request
        self._stop = stop
        self.connections = Connections(self._core, planning.request)
        endpoints = [partition["endpoint"] for partition in planning.plan["partitions"]]
        self._lock = threading.Lock()
        self._exporting = {endpoint: threading.Lock() for endpoint in endpoints}
        self._snapshots: dict[str, str] = {}
        self._holders: dict[str, Connection] = {}
        self._idle: dict[str, list[Connection]] = defaultdict(list)
        self._unstarted = Counter(endpoints)
        self._unfinished = Counter(endpoints)

    def snapshot_id(self, task: Json) -> str:
        """The first of an endpoint's tasks exports the snapshot, and the others wait for it."""
        endpoint = _endpoint(task)
        script = task["reader"].get("snapshot")
        with self._exporting[endpoint]:
            if script and endpoint not in self._snapshots:
                holder = self._holders[endpoint] = self._open(task, endpoint, script["setup"], "snapshot")
                with self.explained(task, "snapshot"):
                    [row] = holder.rows(logged(holder, script["sql"]))
                [snapshot] = row.values()
                self._snapshots[endpoint] = str(snapshot)
            return self._snapshots.get(endpoint, "")

    def check_map(self, task: Json, script: Json) -> None:
        if check := script["mapCheck"]:
            self.connections.close(self._open(task, check["endpoint"], check["setup"], "map"))

    def acquire(self, task: Json, script: Json) -> Connection:
        endpoint = _endpoint(task)
        with self._lock:
            self._unstarted[endpoint] -= 1
            idle = self._idle[endpoint].pop() if self._idle[endpoint] else None
        connection = idle or self._open(task, endpoint, script["setup"], "read")
        with self.explained(task, "read"):
            run_script(connection, script["guard"])
        return connection

    def release(self, task: Json, connection: Connection) -> None:
        """A connection that is kept also keeps its lock on the table, and so never queues behind a TRUNCATE."""
        endpoint = _endpoint(task)
        with self._lock:
            idle = [*self._idle[endpoint], connection]
            wanted = self._unstarted[endpoint]
            self._idle[endpoint], spare = idle[:wanted], idle[wanted:]
            self._unfinished[endpoint] -= 1
            if self._unfinished[endpoint] == 0 and endpoint in self._holders:
                spare.append(self._holders[endpoint])
        for unused in spare:
            self.connections.close(unused)

    @contextlib.contextmanager
    def explained(self, task: Json, stage: str, endpoint: str | None = None) -> Iterator[None]:
        """Has the core turn a driver's error into a coded one."""
        try:
            yield
        except DriverError as error:
            cause = error.cause(stage)
            self._core.call("explainFailure", request=self._request, task=task, endpoint=endpoint, cause=cause)

    def _open(self, task: Json, endpoint: str, setup: list[str], stage: str) -> Connection:
        with self.explained(task, "connect", endpoint):
            connection = self.connections.connect(endpoint, self._stop)
        with self.explained(task, stage, endpoint):
            run_script(connection, setup)
        return connection
