"""Plans where there are no sockets and no wasmtime, as under Pyodide in the preview."""

from collections.abc import Callable, Iterable
from typing import NoReturn

from . import _plan
from ._errors import coded_error
from ._exchange import Exchange, Json
from ._planner import Planning, make_plan
from ._stopping import Watch


def _refuse(asked: Json) -> NoReturn:
    problem = f"this plan needs the database's answer to {asked['questions'][0]['id']!r}, and there is no database here"
    raise coded_error("CONNECTION_FAILED", f"{problem}. Plan it where the database can be reached.")


def use(exchange: Callable[[str], str], answers: Iterable[Json] = (), host: Json | None = None) -> None:
    """From now on ``shardwise.plan`` calls that core, with those answers, for that ``host`` if one is given."""
    known = list(answers)

    def plan_from_answers(request: Json, _watch: Watch) -> Planning:
        return make_plan(Exchange(exchange), {**request, "host": host or request["host"]}, known, _refuse)

    _plan.planner = plan_from_answers
