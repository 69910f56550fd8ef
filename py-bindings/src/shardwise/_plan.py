import copy
import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any


class Plan(Mapping[str, Any]):
    """What a read will do. It holds no secret, and ``print`` lays it out for a person.

    Its keys are those of ``shardwise plan --json``.
    """

    def __init__(self, data: dict[str, Any], text: str) -> None:
        self._data = data
        self._text = text

    @property
    def schema(self) -> list[dict[str, Any]]:
        return list(self._data["schema"])

    @property
    def filters(self) -> list[dict[str, Any]]:
        return list(self._data["filters"])

    @property
    def partitions(self) -> list[dict[str, Any]]:
        return list(self._data["partitions"])

    def to_dict(self) -> dict[str, Any]:
        return copy.deepcopy(self._data)

    def __getitem__(self, key: str) -> Any:
        return self._data[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __repr__(self) -> str:
        return self._text


def _option_value(name: str, value: object) -> object:
    if name in ("shards", "nodes") and isinstance(value, list | tuple):
        return " ".join(map(str, value)) or " "
    return value if value is None or isinstance(value, bool | list | dict) else str(value)


def plan(
    url: str | None = None,
    table: str | None = None,
    *,
    columns: Sequence[str] | None = None,
    **options: object,
) -> Plan:
    """Asks the database how a table, a view or a SELECT would be read. No rows move.

    The options are those of docs/options.md, in any spelling: ``num_partitions=4``.
    """
    # Loading wasmtime takes time that a Spark job need not spend.
    from ._core import Core
    from ._interview import Interview

    given = {"url": url, "table": table, **options}
    request = {
        "host": {"kind": "python", "parallelism": os.cpu_count() or 1},
        "options": {name: _option_value(name, value) for name, value in given.items()},
        "columns": columns if columns is None or isinstance(columns, str) else list(columns),
    }
    core = Core()
    data = Interview(core, request).plan()
    text = core.call("planText", plan=data)["text"]
    logging.getLogger("shardwise").info("%s", text)
    return Plan(data, text)
