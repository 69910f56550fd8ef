import contextlib
import http.client
import ssl
from collections.abc import Callable
from typing import NamedTuple
from urllib.parse import urlsplit

from .._dialogue.stop import Stop
from .._exchange import Json
from .driver import CANCELLED, CONNECTION_FAILURE, NOT_CONNECTED, DriverError, interrupted
from .sockets import Sockets

READ_BYTES = 1024 * 1024


class Response(NamedTuple):
    status: int
    body: bytes


def _read(response: http.client.HTTPResponse, most_bytes: int) -> Response:
    """It stops just past the most that the core takes, which then says what to do."""
    body = bytearray()
    while len(body) <= most_bytes and (part := response.read(READ_BYTES)):
        body += part
    if response.length and len(body) <= most_bytes:
        raise ConnectionError("the response was cut short")
    return Response(response.status, bytes(body))


class HttpClient:
    """Posts requests, each on a socket of its own: on a used one, a failure would leave it open whether it arrived."""

    def __init__(self, target: Json, tls_context: Callable[[], ssl.SSLContext]) -> None:
        self._target = target
        self._tls_context = tls_context

    def post(self, request: Json, body: bytes, stop: Stop) -> Response:
        for pause in self._target["requestRetries"]:
            try:
                response = self._post_once(request, body, stop)
                if not request["repeatable"] or response.status not in self._target["passingStatuses"]:
                    return response
            except DriverError as error:
                if error.state != NOT_CONNECTED and not (error.state == CONNECTION_FAILURE and request["repeatable"]):
                    raise
            stop.sleep(pause / 1000)
        return self._post_once(request, body, stop)

    def _post_once(self, request: Json, body: bytes, stop: Stop) -> Response:
        target = self._target
        address = request.get("url", target["url"]) + request["path"]
        url = urlsplit(address)
        is_secure = url.scheme == "https"
        host, port = url.hostname or "", url.port or (443 if is_secure else 80)
        headers = {**target["headers"], "Content-Type": request["contentType"], "Connection": "close"}
        sockets = Sockets()
        state, milliseconds = NOT_CONNECTED, target["connectMilliseconds"]
        try:
            with stop.calling(sockets.cut), contextlib.closing(http.client.HTTPConnection(host, port)) as exchange:
                exchange.sock = sockets.connect(host, port, milliseconds / 1000 or None)
                if is_secure:
                    exchange.sock = self._tls_context().wrap_socket(exchange.sock, server_hostname=host)
                state, milliseconds = CONNECTION_FAILURE, target["answerMilliseconds"]
                exchange.sock.settimeout(milliseconds / 1000 or None)
                # A server that refuses a request may answer before it has taken all of it.
                with contextlib.suppress(BrokenPipeError, ssl.SSLEOFError):
                    exchange.request("POST", url.path, body, headers)
                with contextlib.closing(http.client.HTTPResponse(exchange.sock, method="POST")) as response:
                    response.begin()
                    return _read(response, target["mostResponseBytes"])
        except TimeoutError:
            late_state = NOT_CONNECTED if state == NOT_CONNECTED else CANCELLED
            raise DriverError(late_state, f"there was no answer within {milliseconds} ms ({address})") from None
        except (OSError, http.client.HTTPException, UnicodeError) as error:
            raise interrupted() if stop.is_set else DriverError(state, f"{error} ({address})") from None
        finally:
            sockets.release_all()
