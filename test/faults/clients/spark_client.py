"""Its executor is a process of its own, which Spark replaces when it is lost."""

import os
import sys

from pyspark.sql import SparkSession
from serving import serve

import shardwise.spark
from spark_jvm import jvm_options, spark_environment

os.environ.update(spark_environment("127.0.0.1"), SPARK_SCALA_VERSION="2.13")
spark = (
    SparkSession.builder.master("local-cluster[1,2,1024]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.jars", f"{shardwise.spark.jar_path()},{sys.argv[1]}")
    .config("spark.driver.extraJavaOptions", jvm_options())
    .config("spark.executor.extraJavaOptions", jvm_options())
    .config("spark.deploy.maxExecutorRetries", "-1")
    .config("spark.locality.wait", "0")
    .config("spark.sql.artifact.isolation.enabled", "false")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)


def slowed(frame, pause):
    sleep = f"reflect('java.lang.Thread', 'sleep', bigint(if(id % 500 = 0, {pause}, 0)))"
    return frame.where(f"coalesce({sleep}, '') != 'never'") if pause else frame


def read(options, pause):
    frame = spark.read.format("shardwise").options(**options).load()
    return [row.asDict() for row in slowed(frame, pause).collect()]


def write(options, pause, first, count, version):
    note = "concat('row ', id, ' ', repeat('x', int(id % 50)), '.') AS note"
    frame = slowed(spark.range(first, first + count, 1, 3), pause).selectExpr("id", f"{version} AS version", note)
    frame.write.format("shardwise").options(**options).mode(options["mode"]).save()


spark.range(1).count()
serve(read, write)
