"""Runs the core's questions until it gives a plan."""

import contextlib
import itertools
import logging
from typing import Any

from ._core import Core
from ._drivers import Connection, DriverError, connect

Json = dict[str, Any]

MOST_KEPT_CONNECTIONS = 8

_log = logging.getLogger("shardwise")


class _InitError(DriverError):
    """The connection was made, and ``sessionInitStatement`` failed on it."""


def _failed(question: Json, stage: str, error: DriverError) -> Json:
    cause = {"stage": stage, "state": error.state, "message": str(error)}
    return {"id": question["id"], "endpoint": question["endpoint"], "error": cause}


def _ask(connection: Connection, question: Json) -> Json:
    def logged(sql: str) -> str:
        _log.debug("%s: %s", question["endpoint"], sql)
        return sql

    try:
        for sql in question["setup"]:
            connection.execute(logged(sql))
        fetch = connection.columns if question["kind"] == "columns" else connection.rows
        return {
            "id": question["id"],
            "endpoint": question["endpoint"],
            question["kind"]: fetch(logged(question["sql"])),
        }
    except DriverError as error:
        return _failed(question, "question", error)
    finally:
        # If this fails, the connection is broken, and the next question says so.
        with contextlib.suppress(DriverError):
            for sql in question["teardown"]:
                connection.execute(logged(sql))


class Interview:
    def __init__(self, core: Core, request: Json) -> None:
        self._core = core
        self._request = request
        self._open: dict[str, Connection] = {}

    def plan(self) -> Json:
        answers: list[Json] = []
        try:
            while "questions" in (reply := self._core.call("plan", request=self._request, answers=answers)):
                for endpoint, questions in itertools.groupby(reply["questions"], lambda asked: asked["endpoint"]):
                    answers += self._answer_at(endpoint, list(questions))
        finally:
            for connection in self._open.values():
                connection.close()
        plan: Json = reply["plan"]
        return plan

    def _answer_at(self, endpoint: str, questions: list[Json]) -> list[Json]:
        try:
            connection = self._open.get(endpoint) or self._connect(endpoint)
        except DriverError as error:
            stage = "init" if isinstance(error, _InitError) else "connect"
            return [_failed(question, stage, error) for question in questions]
        answers = [_ask(connection, question) for question in questions]
        if len(self._open) > MOST_KEPT_CONNECTIONS:
            self._open.pop(endpoint).close()
        return answers

    def _connect(self, endpoint: str) -> Connection:
        target = self._core.call("connection", request=self._request, endpoint=endpoint)
        connection = self._open[endpoint] = connect(target)
        try:
            for sql in target["setup"]:
                # The user's own statement may hold a secret.
                _log.debug("%s: (sessionInitStatement)", endpoint)
                connection.execute(sql)
        except DriverError as error:
            raise _InitError(error.state, str(error)) from None
        return connection
