"""The shared planner cases, under wasmtime and in Spark's JVM."""

import json

import pytest

from shardwise import ShardwiseError
from shardwise._core import Core
from support import ROOT

FILES = {path.stem: json.loads(path.read_text()) for path in sorted((ROOT / "test" / "cases").glob("*.json"))}
CASES = [
    pytest.param(file, case, id=f"{name}: {case['name']}") for name, file in FILES.items() for case in file["cases"]
]


@pytest.fixture(scope="module", params=["wasmtime", "jvm"])
def plan(request):
    if request.param == "jvm":
        session = request.getfixturevalue("spark")._jsparkSession
        core = session.sharedState().jarClassLoader().loadClass("shardwise.core.Core").newInstance()
        return lambda **members: json.loads(core.exchange(json.dumps(members)))

    def under_wasmtime(**members):
        try:
            return Core().call(members.pop("op"), **members)
        except ShardwiseError as error:
            return {"error": vars(error)}

    return under_wasmtime


def like(actual, expected):
    """The part of ``actual`` that ``expected`` speaks of."""
    if isinstance(expected, dict) and isinstance(actual, dict):
        return {key: like(actual[key], expected[key]) for key in expected if key in actual} or (expected and actual)
    if isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        return [like(*pair) for pair in zip(actual, expected, strict=True)]
    return actual


@pytest.mark.parametrize(("file", "case"), CASES)
def test_case(plan, file, case):
    options = {**file["request"]["options"], **case.get("options", {})}
    request = {**file["request"], **case.get("request", {}), "options": options}
    members = {"op": case.get("op", file.get("op", "plan")), **case.get("members", {})}
    reply = plan(**members, request=request, answers=file["answers"] + case.get("answers", []))

    expected = {key: value for key, value in case["expect"].items() if key != "says"}
    assert like(reply, expected) == expected
    for words in case["expect"].get("says", []):
        assert words in reply["error"]["message"]
    assert "hunter2" not in json.dumps(reply)
