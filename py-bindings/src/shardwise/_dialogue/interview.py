import contextlib
import math
import threading
from collections.abc import Callable

from .._drivers import Connection, DriverError
from .._exchange import Json
from .connections import Connections, logged, run_script
from .stop import Stop
from .threads import in_parallel

Work = Callable[[Connection, Json], Json]
"""Answers a question on a connection. A driver's error is raised."""

Ask = Callable[[Json, Work, Stop], Json]
"""Takes a question to its database. A driver's error is the reply."""

Responder = Callable[[Json, Ask], Json]
"""Answers a question, with ``Ask`` if that takes a connection."""


def ask_database(connection: Connection, question: Json) -> Json:
    run_script(connection, question["setup"])
    kind = question["kind"]
    if kind == "script":
        return {}
    if kind == "columns":
        return {"columns": connection.columns(logged(connection, question["sql"]))}
    if kind == "rows":
        return {"rows": connection.rows(logged(connection, question["sql"]))}
    return {"rows": connection.catalog(kind, question.get("names", []))}


def _ask_over(connection: Connection, question: Json, work: Work) -> Json:
    try:
        return work(connection, question)
    except DriverError as error:
        return {"error": error.cause("question")}
    finally:
        for sql in question.get("teardown", []):
            # If this fails, the connection is broken, and the next question says so.
            with contextlib.suppress(DriverError):
                run_script(connection, [sql])


class Interview:
    """Makes the visits that the core asks for, and keeps the answers so far."""

    def __init__(self, connections: Connections, respond: Responder) -> None:
        self.answers: list[Json] = []
        self.kept: dict[str, Connection] = {}
        self._connections = connections
        self._respond = respond
        self._lock = threading.Lock()

    def answer(self, asked: Json) -> None:
        """Takes a reply of the core's that has questions."""
        visits = [[asked["questions"][place] for place in places] for places in asked["visits"]]
        most = asked.get("mostConnections")
        in_parallel(visits, most or len(visits), lambda questions: self._visit(questions, most or math.inf))

    def _visit(self, questions: list[Json], most_kept: float) -> None:
        opened: Connection | DriverError | None = None

        def ask(question: Json, work: Work, stop: Stop) -> Json:
            nonlocal opened
            try:
                opened = opened or self._open(questions[0], most_kept, stop)
            except DriverError as error:
                opened = error
            if isinstance(opened, DriverError):
                return {"error": opened.cause("connect")}
            with stop.calling(opened.interrupt):
                return _ask_over(opened, question, work)

        for question in questions:
            self._record(question, self._respond(question, ask))
        if isinstance(opened, Connection) and opened.endpoint not in self.kept:
            self._connections.close(opened)

    def _open(self, question: Json, most_kept: float, stop: Stop) -> Connection:
        endpoint = question["endpoint"]
        if endpoint in self.kept and question.get("reconnect"):
            self._connections.close(self.kept.pop(endpoint))
        connection = self.kept.get(endpoint) or self._connections.connect(endpoint, stop)
        if len(self.kept) < most_kept:
            self.kept[endpoint] = connection
        return connection

    def _record(self, question: Json, reply: Json) -> None:
        answer = {"id": question["id"], "endpoint": question["endpoint"], **reply}
        with self._lock:
            if "memo" in question:
                answer["memo"] = question["memo"]
                self.answers[:] = [earlier for earlier in self.answers if earlier["id"] != question["id"]]
            self.answers.append(answer)
