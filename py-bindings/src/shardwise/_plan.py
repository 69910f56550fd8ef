import copy
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ._exchange import Json
from ._filters import Filter
from ._plan_html import plan_html
from ._plan_types import PlanField, PlanFilter, PlanPartition
from ._planner import Planning
from ._request import OrderBy, read_request
from ._stopping import Watch, check_stop, watching


class Plan(Mapping[str, Any]):
    """What a read will do. It holds no secret, and ``print`` lays it out for a person.

    Its keys are those of ``shardwise plan --json``.
    """

    def __init__(self, data: dict[str, Any], text: str) -> None:
        self._data = copy.deepcopy(data)
        self._text = text

    @property
    def schema(self) -> list[PlanField]:
        return list(self._data["schema"])

    @property
    def filters(self) -> list[PlanFilter]:
        return list(self._data["filters"])

    @property
    def partitions(self) -> list[PlanPartition]:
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

    def _repr_html_(self) -> str:
        return plan_html(self._data, self._text)


def _ask_databases(request: Json, watch: Watch) -> Planning:
    # Spark jobs and the browser import this package too, and do without wasmtime.
    from ._read.planning import plan_live

    return plan_live(request, watch)


planner: Callable[[Json, Watch], Planning] = _ask_databases


def plan(
    url: str | None = None,
    table: str | None = None,
    *,
    columns: Iterable[str] | None = None,
    filter: Filter | None = None,
    order_by: OrderBy | None = None,
    limit: int | None = None,
    offset: int | None = None,
    stop: threading.Event | None = None,
    **options: object,
) -> Plan:
    """What ``read`` would do with these arguments. It asks the database, and moves no rows."""
    check_stop(stop)
    planning = planner(read_request(url, table, columns, filter, order_by, limit, offset, options), watching(stop))
    return Plan(planning.plan, planning.text)
