from __future__ import annotations

import os
import secrets
import socket
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import TYPE_CHECKING, Any, Literal, Protocol

from ._progress import Progress, check_progress
from ._request import host_options, this_host
from ._stopping import check_stop, watching

if TYPE_CHECKING:
    import pandas
    import pyarrow

JOB_ID_BYTES = 6


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> object: ...


@dataclass(frozen=True)
class WriteResult:
    action: Literal["created", "appended", "upserted", "refilled", "replaced", "skipped"]
    """What happened to the table. An overwrite has refilled it, or replaced it with a new one."""
    rows: int


def write(
    data: ArrowStream | pandas.DataFrame | Iterable[ArrowStream | pandas.DataFrame],
    url: str | None = None,
    table: str | None = None,
    *,
    mode: Literal["error", "append", "overwrite", "ignore"] | None = None,
    upsert: bool | str | Iterable[str] | None = None,
    schema: pyarrow.Schema | None = None,
    progress: Progress = False,
    stop: threading.Event | None = None,
    **options: object,
) -> WriteResult:
    """Writes the data to a table, whole or not at all.

    Args:
        data: Anything with ``__arrow_c_stream__``, a pandas frame, or an iterable of those that have one schema.
        mode: What to do if the table exists. By default it is an error.
        upsert: With ``append``: replace the rows that have the same primary key, or the same values in these columns.
        schema: The types to give the data's columns, if every value survives. An iterable that may be empty needs it.
        progress: True for a bar, or a function of the number of rows sent so far.
        stop: Once it is set, from any thread, the work ends with ``concurrent.futures.CancelledError``.
        options: Those of docs/options.md, in any spelling: ``evolve=True``, ``shard=["id"]``.
    """
    # Spark jobs and the browser import this package too, and do without pyarrow and wasmtime.
    from ._write.conduct import conduct

    check_progress(progress)
    check_stop(stop)
    now = datetime.now(timezone.utc).isoformat(timespec="milliseconds").replace("+00:00", "Z")
    process = {"machine": socket.gethostname(), "id": os.getpid(), "time": now}
    request = {
        "host": this_host(),
        "options": host_options(url, table, {"mode": mode, "upsert": upsert, **options}),
        "write": {"job": secrets.token_hex(JOB_ID_BYTES), "process": process},
    }
    result = conduct(data, schema, request, progress, watching(stop))
    return WriteResult(result["action"], int(result["rows"]))
