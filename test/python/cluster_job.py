"""The driver of test_spark_cluster.py. It prints what happened on the cluster, and the tests judge it."""

import json
import sys

from pyspark.sql import functions as f

import shardwise.spark
from spark_cluster import cluster_session, finished_tasks
from support import Postgres

master, urls = sys.argv[1], json.loads(sys.argv[2])
coordinator = Postgres(urls["coordinator"])
spark = cluster_session(master)
shardwise.spark.install(spark)


def load(table, **options):
    return spark.read.format("shardwise").options(**coordinator.login, dbtable=table, **options).load()


def save(frame, table, **options):
    frame.write.format("shardwise").options(**coordinator.login, dbtable=table, **options).save()


def observed(frame):
    """Its rows, and where each of its tasks ran."""
    before = len(finished_tasks(spark))
    rows = sorted(row.id for row in frame.collect())
    return {"rows": rows, "tasks": [[task["host"], task["locality"]] for task in finished_tasks(spark)[before:]]}


seen = {}
save(spark.range(0, 3000, 1, 3), "numbers", shard="id")
seen["read"] = observed(load("numbers", mfpi=2))

# Each shard's rows are read beside it, and must stay there.
save(load("numbers"), "near", shard="true", autobalance="false")
save(load("numbers"), "even", shard="true")

# The shards go by other addresses, on which no worker runs.
aliases = {"shards": " ".join(urls["aliases"]), "url": urls["aliases"][0]}
spark.conf.set("spark.shardwise.workerHost", r"^127\.0\.1\.(\d+)$ => 127.0.0.$1")
listed = spark.read.format("shardwise").options(**{**coordinator.login, **aliases})
seen["rewritten"] = observed(listed.option("dbtable", "numbers").load())
stay = listed.option("dbtable", "numbers").load().where(f.col("id") >= 0).write.format("shardwise")
stay.options(**{**coordinator.login, **aliases}, dbtable="near_listed", autobalance="false").save()
print(json.dumps(seen))
