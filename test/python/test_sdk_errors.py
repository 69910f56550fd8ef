import json
import pickle
import re
import subprocess

import pytest

import shardwise
from shardwise import col
from shardwise._errors import coded_error
from support import ROOT

IN_NODE = """
import { read } from "shardwise";
const errors = [];
for (const options of JSON.parse(process.argv[1])) await read(options).toTable().catch((error) => errors.push(error));
console.log(JSON.stringify(errors.map(({ code, message, retryable }) => [code, message, retryable])));
"""


def test_codes_and_messages_are_those_of_typescript(postgres):
    postgres.sql("CREATE TABLE sdk_faulty AS SELECT 1 AS id, 'NaN'::numeric(5,1) AS price")
    cases = [
        (shardwise.InputError, {"url": "oracle://host/db"}),
        (shardwise.InputError, {"numPartitons": 2}),
        (shardwise.InputError, {"numPartitions": 0}),
        (shardwise.InputError, {"limit": -1}),
        (shardwise.InputError, {"columns": "id"}),
        (shardwise.InputError, {"orderBy": "id sideways"}),
        (shardwise.InputError, {"shards": []}),
        (shardwise.InputError, {"table": "SELECT FROM WHERE"}),
        (shardwise.ServerConnectionError, {"url": postgres.url.replace(postgres.password, "wrong")}),
        (shardwise.NotFoundError, {"url": postgres.url + "x"}),
        (shardwise.NotFoundError, {"table": "sdk_faulti"}),
        (shardwise.NotFoundError, {"columns": ["di"]}),
        (shardwise.DataError, {}),
        (shardwise.DatabaseError, {"table": "SELECT 1 / (id - 1) FROM sdk_faulty"}),
        (shardwise.DatabaseError, {"table": "SELECT pg_sleep(9)::text", "queryTimeout": 1}),
    ]
    given = [{"url": postgres.url, "table": "sdk_faulty", **options} for _, options in cases]
    command = ["node", "--input-type=module", "--eval", IN_NODE, json.dumps(given)]
    in_node = json.loads(subprocess.check_output(command, cwd=ROOT))
    for (kind, _), options, expected in zip(cases, given, in_node, strict=True):
        with pytest.raises(kind) as raised:
            shardwise.read(order_by=options.pop("orderBy", None), **options).to_arrow()
        assert [raised.value.code, str(raised.value), raised.value.retryable] == expected


def test_each_code_has_the_class_that_the_manual_gives_it():
    table = re.findall(r"^\| (`[A-Z_`, ]+`) .*\| +(?:`(\w+)`)? *\|$", (ROOT / "docs/errors.md").read_text(), re.M)
    assert len(table) > 30
    for codes, name in table:
        for code in re.findall(r"\w+", codes):
            assert type(coded_error(code, "")) is getattr(shardwise, name or "ShardwiseError"), code


def test_an_error_crosses_to_another_process():
    copy = pickle.loads(pickle.dumps(coded_error("TABLE_LOCKED", "it is locked.", True)))
    assert (type(copy), str(copy), copy.retryable) == (shardwise.DatabaseError, "TABLE_LOCKED: it is locked.", True)


def negated(times):
    condition = col("a") > 1
    for _ in range(times):
        condition = ~condition
    return condition


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (lambda: {"filter": "a > 1"}, "FILTER_INVALID: .*Write filter="),
        (lambda: {"where": "a > 1"}, "FILTER_INVALID: .*Write filter="),
        (lambda: {"filter": [("a", ">")]}, "FILTER_INVALID: .*column, operator, value"),
        (lambda: {"filter": [("a", "~", 1)]}, "FILTER_INVALID: .*operator '~'"),
        (lambda: {"filter": [("a", "in", "abc")]}, "FILTER_INVALID: .*no list of values"),
        (lambda: {"filter": [("a", "=", [1])]}, "FILTER_INVALID: .*type list"),
        (lambda: {"filter": [("a", "=", 1), [("b", "=", 1)]]}, "FILTER_INVALID: .*mixes"),
        (lambda: {"filter": [[]]}, "FILTER_INVALID: .*empty list"),
        (lambda: {"filter": col("a") > 1 and col("b") > 1}, "FILTER_INVALID: .*in place of and"),
        (lambda: {"filter": col("a") > 1 & col("b") > 1}, "FILTER_INVALID: .*parentheses"),
        (lambda: {"filter": negated(5000)}, "LIMIT_EXCEEDED"),
        (lambda: {"order_by": [("a", "down")]}, "OPTION_INVALID: order_by"),
        (lambda: {"progress": "yes"}, "OPTION_INVALID: progress"),
    ],
)
def test_a_wrong_call_fails_before_connecting(arguments, message):
    with pytest.raises(shardwise.ShardwiseError, match=f"^{message}"):
        shardwise.read("sqlite:missing.db", "t", **arguments())


def test_a_scan_shows_no_password(postgres):
    scan = shardwise.read(postgres.url, "SELECT 1")
    assert postgres.password not in repr(scan) + scan.plan()._repr_html_() + repr(scan)
