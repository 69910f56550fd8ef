"""Lets the conformance suite drive the Python SDK. Each line of input is a call, and each line of output its reply."""

import base64
import functools
import json
import operator
import sys
import traceback
import warnings
from datetime import datetime
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

import shardwise
from shardwise import Column, col

warnings.simplefilter("ignore", shardwise.ShardwiseWarning)

COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "<=>": Column.eq_null_safe,
    "like": Column.like,
}


def value_of(literal):
    match literal:
        case {"number": digits}:
            return Decimal(digits)
        case {"bytes": digits}:
            return bytes.fromhex(digits)
        case {"timestamp": text}:
            return datetime.fromisoformat(text)
    return literal


def expression_of(tree):
    match tree:
        case {"op": "and" | "or" as op, "filters": parts}:
            return functools.reduce(operator.and_ if op == "and" else operator.or_, map(expression_of, parts))
        case {"op": "not", "filter": part}:
            return ~expression_of(part)
        case {"op": "true" | "false" as op}:
            return col("id").is_not_null() if op == "true" else col("id").is_null()
        case {"op": "isNull", "column": name}:
            return col(name).is_null()
        case {"op": "in", "column": name, "values": values}:
            return col(name).isin(map(value_of, values))
    other = col(tree["otherColumn"]) if "otherColumn" in tree else value_of(tree["value"])
    return COMPARISONS[tree["op"]](col(tree["column"]), other)


def scan_of(options):
    tree, order_by = options.pop("tree", None), options.pop("orderBy", None)
    return shardwise.read(filter=None if tree is None else expression_of(tree), order_by=order_by, **options)


def rows(options):
    table = scan_of(options).to_arrow()
    table.validate(full=True)
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as stream:
        stream.write_table(table)
    return base64.b64encode(sink.getvalue()).decode()


def plan(options):
    return scan_of(options).plan().to_dict()


def partition_sizes(options):
    statements = [partition["sql"] for partition in scan_of(options).plan().partitions]
    return [shardwise.read(options["url"], query=sql).to_arrow().num_rows for sql in statements]


def write(stream, options):
    shardwise.write(pa.ipc.open_stream(base64.b64decode(stream)), **options)


def copy(source, options):
    shardwise.write(scan_of(source), **options)


def add_one_to_ids(source, options):
    def plus_one(batch):
        return pa.record_batch({"id": pc.add(batch["id"], pa.scalar(1, batch["id"].type)), "v": batch["v"]})

    shardwise.write(map(plus_one, scan_of(source)), **options)


ACTIONS = {action.__name__: action for action in (rows, plan, partition_sizes, write, copy, add_one_to_ids)}

for line in sys.stdin:
    call = json.loads(line)
    try:
        reply = {"result": ACTIONS[call.pop("action")](**call)}
    except shardwise.ShardwiseError as error:
        reply = {"error": str(error)}
    except Exception:
        reply = {"error": traceback.format_exc()}
    print(json.dumps(reply), flush=True)
