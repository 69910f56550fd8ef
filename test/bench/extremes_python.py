"""Reads a table into memory and writes it to a new one, and times each half."""

import contextlib
import json
import resource
import sys
import time

import pyarrow  # noqa: F401 (its import is no part of the read)

import shardwise

url, table = sys.argv[1:]
measured = {}


@contextlib.contextmanager
def timed(name):
    started = time.perf_counter()
    yield
    peak_bytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    measured[name] = {"seconds": time.perf_counter() - started, "peakBytes": peak_bytes}


# The first use on a machine compiles the core.
shardwise.read(url, "SELECT 1").to_arrow()
with timed("read"):
    data = shardwise.read(url, table).to_arrow()
with timed("write"):
    shardwise.write(data, url, "written")
print(json.dumps(measured))
