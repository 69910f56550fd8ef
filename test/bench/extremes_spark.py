"""Reads a table to the `noop` sink, and then copies it to a new one. The copy's time includes a second read."""

import json
import sys

from spark_timing import start_spark, timed

job = json.loads(sys.argv[1])
spark = start_spark(job)


def load(source):
    return spark.read.format("shardwise").options(url=job["url"], dbtable=source).load()


def read(source):
    load(source).write.format("noop").mode("overwrite").save()


def copy():
    load(job["table"]).write.format("shardwise").options(url=job["url"], dbtable="written").save()


# Spark's first job takes seconds, whatever it does.
read("SELECT 1")
print(json.dumps({"read": timed(spark, lambda: read(job["table"])), "write": timed(spark, copy)}))
