from collections.abc import Callable

from .._core import Core
from .._dialogue.connections import Connections
from .._dialogue.interview import Ask, Interview, ask_database
from .._dialogue.stop import Stop
from .._drivers import Connection
from .._errors import ShardwiseError
from .._exchange import Json
from .._planner import log
from .load import Feed, Load


def _failure_of(error: Exception) -> Json:
    """What the core is told of a failure that is not the database's."""
    if not isinstance(error, ShardwiseError):
        return {"code": "STOPPED", "message": "STOPPED: the write was stopped."}
    return {"code": error.code, "message": error.message, "retryable": error.retryable}


class Conversation:
    """Calls one operation of the core, and does what it asks, until it has an ending."""

    def __init__(
        self, request: Json, feed: Feed, stop: Stop, run_tasks: Callable[[Json], list[Json]] | None = None
    ) -> None:
        self.interruption: Exception | None = None
        """An error from outside the database, which the core cleaned up after."""
        self._core = Core()
        self._request = request
        self._feed = feed
        self._stop = stop
        self._run_tasks = run_tasks
        self._connections = Connections(self._core, request)
        self._interview = Interview(self._connections, self._answer)

    def run(self, op: str, **members: object) -> Json:
        try:
            while True:
                reply = self._core.call(op, request=self._request, answers=self._interview.answers, **members)
                if "questions" not in reply:
                    return reply
                self._interview.answer(reply)
        finally:
            self._connections.close_all()

    def _answer(self, question: Json, ask: Ask) -> Json:
        # A commit or a clean-up runs to its end, whatever the user does.
        stop = Stop() if question.get("ending") else self._stop
        try:
            if "planText" in question:
                log.info("%s", question["planText"])
            stop.check()
            if question["kind"] != "tasks" or self._run_tasks is None:
                return ask(question, self._work, stop)
            return {"rows": self._run_tasks(question)}
        except Exception as error:
            self.interruption = self.interruption or error
            return {"failure": _failure_of(error)}

    def _work(self, connection: Connection, question: Json) -> Json:
        if question["kind"] != "load":
            return ask_database(connection, question)
        return {"rows": [Load(self._core, self._interview.kept, question["script"], self._feed).run(self._stop)]}
