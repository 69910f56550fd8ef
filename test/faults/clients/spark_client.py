"""Its executor is a process of its own, which Spark replaces when it is lost."""

import os
import sys

import pyspark
from pyspark.sql import SparkSession
from serving import serve

import shardwise.spark

SHORT_LIVED = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m"
CLASS_PATH = os.pathsep.join([shardwise.spark.jar_path(), sys.argv[1]])

os.environ.update(SPARK_HOME=pyspark.__path__[0], SPARK_SCALA_VERSION="2.13", SPARK_LOCAL_IP="127.0.0.1")
spark = (
    SparkSession.builder.master("local-cluster[1,2,1024]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.extraClassPath", CLASS_PATH)
    .config("spark.executor.extraClassPath", CLASS_PATH)
    .config("spark.driver.extraJavaOptions", SHORT_LIVED)
    .config("spark.executor.extraJavaOptions", SHORT_LIVED)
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
