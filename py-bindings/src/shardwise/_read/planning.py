from .._core import Core
from .._dialogue.connections import Connections
from .._dialogue.interview import Interview, ask_database
from .._dialogue.job import Job
from .._dialogue.stop import Stop
from .._exchange import Json
from .._planner import Planning, make_plan
from .._stopping import Watch


def _plan(request: Json, stop: Stop) -> Planning:
    core = Core()
    connections = Connections(core, request)
    interview = Interview(connections, lambda question, ask: ask(question, ask_database, stop))

    def answer(asked: Json) -> None:
        stop.check()
        interview.answer(asked)

    try:
        return make_plan(core, request, interview.answers, answer)
    finally:
        connections.close_all()


def plan_live(request: Json, watch: Watch) -> Planning:
    """No connection stays open."""
    job: Job[None, Planning] = Job(watch)
    with job.running(lambda: _plan(request, job.stop)) as messages:
        list(messages)
    return job.result()
