"""Runs in the preview's Python tab, and prints the reply to each of the calls that the test has left in the page."""

import json

import js

from shardwise import ShardwiseError, _embedded, _plan
from shardwise._exchange import Exchange


def reply_to(op, **members):
    try:
        reply = Exchange(js.shardwiseCall).call(op, **members)
    except ShardwiseError as error:
        return {"error": vars(error)}
    if op != "plan" or "readers" not in reply:
        return reply
    _embedded.use(js.shardwiseCall, members["answers"])
    planning = _plan.planner(members["request"], lambda: None)
    return {"plan": planning.plan, "readers": planning.readers, "combiner": planning.combiner}


print(json.dumps([reply_to(**call) for call in json.loads(js.calls)]))
