"""Lets the conformance suite drive a real Spark. Each line of input is a call, and each line of output its reply."""

import json
import re
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as f

import shardwise.spark

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.jars", sys.argv[1])
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "2g")
    .config("spark.driver.extraJavaOptions", "-Duser.timezone=America/New_York -XX:TieredStopAtLevel=1")
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.shuffle.partitions", "1")
    .config("spark.sql.adaptive.enabled", "false")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)
shardwise.spark.install(spark)


def quoted(name):
    return "`" + name.replace("`", "``") + "`"


def frame_of(options, steps):
    spark.read.format("shardwise").options(**options).load().createOrReplaceTempView("source")
    items = ", ".join(map(quoted, steps["columns"])) if "columns" in steps else "*"
    clauses = {"where": "WHERE", "orderBy": "ORDER BY", "limit": "LIMIT", "offset": "OFFSET"}
    tail = " ".join(f"{keyword} {steps[step]}" for step, keyword in clauses.items() if step in steps)
    return spark.sql(steps.get("select", f"SELECT {items} FROM source {tail}"))


def as_text(frame):
    numbered = frame.toDF(*(f"c{index}" for index in range(len(frame.columns))))
    return [list(row) for row in numbered.select([f.col(name).cast("string") for name in numbered.columns]).collect()]


def rows(options, steps):
    return as_text(frame_of(options, steps))


def sql(sql):
    return as_text(spark.sql(sql))


def plan(options, steps):
    frame = frame_of(options, steps)
    text = frame._jdf.queryExecution().executedPlan().toString()
    verdicts = re.findall(r"(?<!IS NOT NULL) -> (\w+) \(", text)
    return {"names": frame.columns, "verdicts": verdicts, "partitions": int(re.search(r"Partitions: (\d+)", text)[1])}


def partition_sizes(options, steps):
    return [row[1] for row in frame_of(options, steps).groupBy(f.spark_partition_id()).count().collect()]


def execute(url, sql):
    loader = spark._jvm.java.lang.Thread.currentThread().getContextClassLoader()
    drivers = spark._jvm.java.util.ServiceLoader.load(loader.loadClass("java.sql.Driver"), loader).iterator()
    driver = next(driver for driver in drivers if driver.acceptsURL(url))
    connection = driver.connect(url, spark._jvm.java.util.Properties())
    try:
        connection.createStatement().execute(sql)
    finally:
        connection.close()


ACTIONS = {action.__name__: action for action in (rows, sql, plan, partition_sizes, execute)}

for line in sys.stdin:
    call = json.loads(line)
    try:
        reply = {"result": ACTIONS[call.pop("action")](**call)}
    except Exception as error:
        reply = {"error": str(error)[:2000]}
    print(json.dumps(reply), flush=True)
