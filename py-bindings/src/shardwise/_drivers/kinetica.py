import contextlib
import functools
import secrets
import struct
import threading
from collections.abc import Iterator

from .._core import Chunk, Core
from .._dialogue.stop import Stop
from .._exchange import Json
from .driver import Connection, DriverError, NextPage, Row
from .http_client import HttpClient, Response
from .key_stores import context_from_stores

NONCE_BYTES = 12


class KineticaConnection(Connection):
    """Posts what the core makes, and hands the core what comes back. It can load several chunks at once."""

    def __init__(self, endpoint: str, target: Json) -> None:
        super().__init__(endpoint, target)
        self._core = Core()
        self._stop = Stop()
        self._tls_context = functools.cache(lambda: context_from_stores(target["tls"], self._core))
        self._client = HttpClient(target, self._tls_context)
        # What frees the server of the latest scan.
        self._cleanup: list[Json] = []

    def open(self) -> None:
        if self._target["tls"]["trustStore"] or self._target["tls"]["keyStore"]:
            self._tls_context()

    def execute(self, sql: str) -> None:
        self._ask({"kind": "script", "sql": sql})

    def rows(self, sql: str) -> list[Row]:
        return list(self._ask({"kind": "rows", "sql": sql})["rows"])

    def columns(self, sql: str) -> list[Json]:
        return list(self._ask({"kind": "columns", "sql": sql})["columns"])

    def catalog(self, kind: str, names: list[str]) -> list[Row]:
        return list(self._ask({"kind": kind, "names": names})["rows"])

    def scan(self, script: Json, next_page: NextPage) -> Iterator[bytes]:
        nonce = secrets.token_hex(NONCE_BYTES)
        while True:
            page = next_page(sql=script["sql"], nonce=nonce)
            self._cleanup = page["cleanup"]
            status, body = self._post(page["request"], self._stop)
            yield struct.pack("<2i", status, len(body))
            if body:
                yield body

    def end_scan(self) -> None:
        requests, self._cleanup = self._cleanup, []
        for request in requests:
            late = Stop()
            deadline = threading.Timer(self._target["cleanupMilliseconds"] / 1000, late.set)
            deadline.start()
            # The server drops what is left by itself, in time.
            with contextlib.suppress(DriverError):
                self._post(request, late)
            deadline.cancel()

    def load(self, target: Json, chunk: Chunk) -> None:
        self._answer_from({"kind": "load", "rows": chunk.rows}, self._client.post(target, chunk.data, self._stop))

    def interrupt(self) -> None:
        self._stop.set()

    def close(self) -> None:
        self.end_scan()

    def _post(self, request: Json, stop: Stop) -> Response:
        return self._client.post(request, bytes.fromhex(request["body"]), stop)

    def _ask(self, question: Json) -> Json:
        return self._answer_from(question, self._post(self._core.call("http", question=question), self._stop))

    def _answer_from(self, question: Json, response: Response) -> Json:
        given = {"status": response.status, "body": response.body.hex()}
        answer = self._core.call("http", question=question, response=given)
        if "cause" in answer:
            raise DriverError(answer["cause"]["state"], answer["cause"]["message"])
        return answer
