import contextlib
import socket
import threading
from typing import Any

from .driver import interrupted

KEEP_ALIVE_SECONDS = 30


def keep_alive(channel: Any) -> None:
    """A server that has vanished is then noticed in minutes, and not in hours."""
    with contextlib.suppress(OSError, AttributeError):
        channel.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_KEEPIDLE, KEEP_ALIVE_SECONDS)


class Sockets:
    """Blocking sockets that another thread can cut, also while they connect."""

    def __init__(self) -> None:
        self.is_cut = False
        self._lock = threading.RLock()
        # TLS takes over the socket that it wraps, so a copy of each is kept.
        self._copies: dict[socket.socket, socket.socket] = {}

    def connect(self, host: str, port: int, seconds: float | None) -> socket.socket:
        failure = OSError("the host has no address")
        for family, kind, protocol, _, address in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM):
            channel = self._new(family, kind, protocol)
            try:
                channel.settimeout(seconds)
                channel.connect(address)
                channel.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            except OSError as error:
                self.release(channel)
                failure = error
            else:
                keep_alive(channel)
                return channel
        raise failure

    def release(self, channel: socket.socket) -> None:
        with self._lock:
            self._copies.pop(channel).close()
        channel.close()

    def release_all(self) -> None:
        for channel in list(self._copies):
            self.release(channel)

    def cut(self) -> None:
        with self._lock:
            self.is_cut = True
            for copy in list(self._copies.values()):
                with contextlib.suppress(OSError):
                    copy.shutdown(socket.SHUT_RDWR)

    def _new(self, family: int, kind: int, protocol: int) -> socket.socket:
        with self._lock:
            if self.is_cut:
                raise interrupted()
            channel = socket.socket(family, kind, protocol)
            self._copies[channel] = channel.dup()
            return channel
