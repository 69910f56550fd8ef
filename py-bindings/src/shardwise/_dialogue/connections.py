import contextlib
import threading
from collections.abc import Iterator

from .._drivers import Connection, DriverError, new_connection
from .._exchange import Exchange, Json
from .._planner import log
from .stop import Stop
from .threads import in_parallel

MOST_CLOSING = 16


class Connections:
    """The connections of one planning, read or write, so that all of them can be closed in the end."""

    def __init__(self, core: Exchange, request: Json) -> None:
        self._core = core
        self._request = request
        self._open: set[Connection] = set()
        self._lock = threading.Lock()

    def connect(self, endpoint: str, stop: Stop) -> Connection:
        target = self._core.call("connection", request=self._request, endpoint=endpoint)
        for pause in target.get("retries", []):
            try:
                return self._connect_once(endpoint, target, stop)
            except DriverError as error:
                if not error.state.startswith(target["retriedStates"]) or stop.is_set:
                    raise
            stop.sleep(pause / 1000)
        return self._connect_once(endpoint, target, stop)

    def close(self, connection: Connection) -> None:
        with self._lock:
            if connection not in self._open:
                return
            self._open.remove(connection)
        connection.close()

    def interrupt_all(self) -> None:
        for connection in self._open.copy():
            connection.interrupt()

    def close_all(self) -> None:
        """No thread may be using one."""
        in_parallel(self._open.copy(), MOST_CLOSING, self.close)

    def _connect_once(self, endpoint: str, target: Json, stop: Stop) -> Connection:
        connection = new_connection(endpoint, target)
        with self._lock:
            self._open.add(connection)
        try:
            with stop.calling(connection.interrupt):
                connection.open()
                with _at_stage("init"):
                    for sql in target["setup"]:
                        # The user's own statement may hold a secret.
                        log.debug("%s: (sessionInitStatement)", endpoint)
                        connection.execute(sql)
        except BaseException:
            self.close(connection)
            raise
        return connection


@contextlib.contextmanager
def _at_stage(stage: str) -> Iterator[None]:
    try:
        yield
    except DriverError as error:
        error.stage = stage
        raise


def logged(connection: Connection, sql: str) -> str:
    log.debug("%s: %s", connection.endpoint, sql)
    return sql


def run_script(connection: Connection, statements: list[str]) -> None:
    for sql in statements:
        connection.execute(logged(connection, sql))
