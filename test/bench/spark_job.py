"""Times workloads for one contender in a JVM of its own. Takes its job as JSON, and prints JSON."""

import json
import re
import sys
import time
from pathlib import Path

from pyspark.sql import SparkSession
from pyspark.sql import functions as f

import shardwise.spark


def scan(lineitem):
    lineitem.write.format("noop").mode("overwrite").save()


def fingerprint(lineitem):
    """Equal for two sources only if they give the same schema and the same rows."""
    rows, digest = lineitem.agg(f.count("*"), f.bit_xor(f.xxhash64(*lineitem.columns))).first()
    return f"{rows} rows, {digest}, {lineitem.schema.simpleString()}"


WORKLOADS = {"scan": scan}


def main():
    job = json.loads(sys.argv[1])
    spark = (
        SparkSession.builder.master("local[*]")
        # With no fetchsize, `jdbc` holds the whole table in memory.
        .config("spark.driver.memory", job["heap"])
        .config("spark.driver.extraClassPath", job["classPath"])
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .config("spark.log.level", "ERROR")
        .getOrCreate()
    )
    shardwise.spark.install(spark)
    jvm = spark._jvm.java.lang.ProcessHandle.current().pid()

    def cpu_seconds():
        ticks = Path(f"/proc/{jvm}/stat").read_text().split()[13:15]
        return sum(map(int, ticks)) / 100

    def peak_bytes():
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{jvm}/status").read_text())[1]) * 1024

    def load():
        return spark.read.format(job["format"]).options(**job["options"]).load()

    measured = {}
    for name in job["workloads"]:
        runs = []
        for _ in range(1 + job["runs"]):
            started, cpu_before = time.perf_counter(), cpu_seconds()
            result = WORKLOADS[name](load())
            seconds = time.perf_counter() - started
            runs.append({"seconds": seconds, "cpuSeconds": cpu_seconds() - cpu_before, "peakBytes": peak_bytes()})
        result = fingerprint(load()) if name == "scan" else str(result)
        measured[name] = [{**run, "result": result} for run in runs]
    print(json.dumps(measured))


main()
