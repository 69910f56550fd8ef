import contextlib
import math
from concurrent.futures import Future

import pyarrow as pa

from .._dialogue.job import Job
from .._dialogue.stop import Stop
from .._errors import ShardwiseError, coded_error
from .._exchange import Json
from .._progress import Progress, counting
from .._stopping import Watch
from .._warn import warn
from .conversation import Conversation
from .data import Data
from .load import Feed
from .slices import Slices
from .tasks import Tasks

# To the caller's thread go a count of rows that were sent, or a request for the next batch.
WriteJob = Job["int | Future[pa.RecordBatch | None]", Json]


def _converse(request: Json, job: WriteJob) -> Json:
    def next_batch(stop: Stop) -> pa.RecordBatch | None:
        wanted: Future[pa.RecordBatch | None] = Future()
        job.post(wanted)
        return stop.result_of(wanted)

    feed = Feed(Slices(next_batch).next, job.post)
    conversation = Conversation(request, feed, job.stop, lambda asked: Tasks(request, asked, feed).run(job.stop))
    ending = conversation.run("write")
    cause = conversation.interruption
    is_foreign = cause is not None and not isinstance(cause, ShardwiseError)
    if "failure" in ending:
        ending["error"] = cause if is_foreign and not ending["isUrgent"] else coded_error(**ending["failure"])
    return ending


def _report_after_stop(job: WriteJob) -> None:
    """What stopped the write is raised next, and must not hide that it was too late."""
    if not job.outcome.done():
        warn("The write may still be running. If this process ends now, run shardwise recover.")
        return
    ending = {} if job.outcome.exception() else job.result()
    for warning in ending.get("warnings", []):
        warn(warning)
    if ending.get("isUrgent"):
        raise ending["error"]
    if ending.get("result") and "error" not in ending:
        warn("The write had already taken effect when it was stopped.")


def conduct(source: object, schema: pa.Schema | None, request: Json, progress: Progress, watch: Watch) -> Json:
    data = Data(source, schema)
    request = {**request, "write": {**request["write"], "schema": data.fields}}
    job: WriteJob = Job(watch)
    with contextlib.closing(data), counting(progress, "Writing", data.expected_rows) as add:
        try:
            with job.running(lambda: _converse(request, job), patience=math.inf) as messages:
                for message in messages:
                    if isinstance(message, int):
                        add(message)
                    else:
                        batch = next(data.batches, None)
                        # The end of the data starts the commit.
                        watch()
                        message.set_result(batch)
        except BaseException:
            _report_after_stop(job)
            raise
        ending = job.result()
        for warning in ending.get("warnings", []):
            warn(warning)
        if "error" in ending:
            raise ending["error"]
    result: Json = ending["result"]
    return result
