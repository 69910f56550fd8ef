"""pg8000, because it reports a result column's type modifier, which holds a decimal's precision."""

import contextlib
import getpass
import os
import ssl
from collections.abc import Iterator
from typing import Any

import pg8000.native

from .driver import DriverError, Row, text_rows

CONNECTION_FAILURE = "08006"
JSON_TYPE_ID = 114


@contextlib.contextmanager
def _as_driver_error() -> Iterator[None]:
    try:
        yield
    except (pg8000.native.Error, OSError) as error:
        fields = error.args[0] if error.args else None
        if isinstance(fields, dict):
            raise DriverError(fields.get("C", ""), fields.get("M", "")) from None
        raise DriverError(CONNECTION_FAILURE, str(error.__cause__ or error)) from None


def _tls_context(tls: dict[str, Any]) -> ssl.SSLContext | bool | None:
    """To pg8000, None means "if the server offers it"."""
    if not tls["tried"]:
        return False
    if not tls["required"] and not tls["certificateFile"]:
        return None
    try:
        context = ssl.create_default_context(cafile=tls["rootFile"] or None)
        if tls["certificateFile"]:
            context.load_cert_chain(tls["certificateFile"], tls["keyFile"] or None, tls["keyPassword"])
    except OSError as error:
        raise DriverError("", f"a TLS file cannot be read: {error}") from None
    context.check_hostname = tls["checkHost"]
    context.verify_mode = ssl.CERT_REQUIRED if tls["checkChain"] else ssl.CERT_NONE
    return context


class PostgresqlConnection:
    def __init__(self, target: dict[str, Any]) -> None:
        is_local = target["host"].startswith("/")
        with _as_driver_error():
            self._connection = pg8000.native.Connection(
                user=target["user"] or os.environ.get("PGUSER") or getpass.getuser(),
                password=target["password"] or os.environ.get("PGPASSWORD", ""),
                host=target["host"],
                port=target["port"],
                unix_sock=f"{target['host']}/.s.PGSQL.{target['port']}" if is_local else None,
                database=target["database"] or None,
                ssl_context=False if is_local else _tls_context(target["tls"]),
                timeout=target["connectSeconds"] or None,
                application_name=target["applicationName"],
                startup_params={"options": target["options"]} if target["options"] else None,
            )
        # pg8000 would keep the timeout for statements too.
        self._connection._usock.settimeout(None)
        self._connection.register_in_adapter(JSON_TYPE_ID, str)

    def execute(self, sql: str) -> None:
        self._run(sql)

    def rows(self, sql: str) -> list[Row]:
        rows = self._run(sql)
        return text_rows([column["name"] for column in self._connection.columns], rows)

    def columns(self, sql: str) -> list[dict[str, Any]]:
        self._run(sql)
        return [
            {"name": column["name"], "typeId": column["type_oid"], "modifier": column["type_modifier"]}
            for column in self._connection.columns
        ]

    def close(self) -> None:
        with contextlib.suppress(DriverError), _as_driver_error():
            self._connection.close()

    def _run(self, sql: str) -> list[list[object]]:
        with _as_driver_error():
            return self._connection.run(sql) or []
