import contextlib
import threading
from collections.abc import Callable

from .._drivers import Connection, DriverError
from .._exchange import Json
from .connections import Connections, logged, run_script
from .stop import Stop
from .threads import in_parallel

# How many endpoints a read asks at once, and how many stay connected between rounds.
MOST_CONNECTIONS = 8

Responder = Callable[[Connection, Json], Json]
"""Answers a question on a connection. A driver's error is raised."""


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


def by_endpoint(questions: list[Json]) -> list[list[Json]]:
    groups: dict[str, list[Json]] = {}
    for question in questions:
        groups.setdefault(question["endpoint"], []).append(question)
    return list(groups.values())


class Interview:
    """The core's questions and their answers so far. An endpoint's questions share a connection."""

    def __init__(self, connections: Connections, respond: Responder = ask_database, keeps_all: bool = False) -> None:
        self.answers: list[Json] = []
        self.kept: dict[str, Connection] = {}
        self._connections = connections
        self._respond = respond
        self._keeps_all = keeps_all
        self._lock = threading.Lock()

    def answer(self, questions: list[Json], stop: Stop) -> None:
        in_parallel(by_endpoint(questions), MOST_CONNECTIONS, lambda own: self.answer_at(own, stop))

    def answer_at(self, questions: list[Json], stop: Stop) -> Json | None:
        """For the questions of one endpoint. If it cannot be connected to, gives the reply that they all got."""
        endpoint = questions[0]["endpoint"]
        if endpoint in self.kept and any(question.get("reconnect") for question in questions):
            self._connections.close(self.kept.pop(endpoint))
        try:
            connection = self.kept.get(endpoint) or self._connections.connect(endpoint, stop)
        except DriverError as error:
            refusal = {"error": error.cause("connect")}
            for question in questions:
                self.record(question, refusal)
            return refusal
        if self._keeps_all or len(self.kept) < MOST_CONNECTIONS:
            self.kept[endpoint] = connection
        with stop.calling(connection.interrupt):
            for question in questions:
                self.record(question, self._ask(connection, question))
        if endpoint not in self.kept:
            self._connections.close(connection)
        return None

    def record(self, question: Json, reply: Json) -> None:
        answer = {"id": question["id"], "endpoint": question["endpoint"], **reply}
        with self._lock:
            if "memo" in question:
                answer["memo"] = question["memo"]
                self.answers[:] = [earlier for earlier in self.answers if earlier["id"] != question["id"]]
            self.answers.append(answer)

    def _ask(self, connection: Connection, question: Json) -> Json:
        try:
            return self._respond(connection, question)
        except DriverError as error:
            return {"error": error.cause("question")}
        finally:
            for sql in question.get("teardown", []):
                # If this fails, the connection is broken, and the next question says so.
                with contextlib.suppress(DriverError):
                    run_script(connection, [sql])
