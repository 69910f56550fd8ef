"""Lets the conformance suite drive a real Spark. Each line of input is a call, and each line of output its reply."""

import json
import re
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as f

import shardwise.spark
from spark_jvm import jvm_options

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.jars", sys.argv[1])
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "2g")
    .config("spark.driver.extraJavaOptions", f"-Duser.timezone=America/New_York -Xms1g {jvm_options()}")
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.shuffle.partitions", "1")
    .config("spark.sql.caseSensitive", "true")
    .config("spark.sql.adaptive.enabled", "false")
    # With isolation, generated code asks the driver over the network for each class name that it tries.
    .config("spark.sql.artifact.isolation.enabled", "false")
    # A view is otherwise parsed again at each use, and the reference is a long list of literals.
    .config("spark.sql.legacy.storeAnalyzedPlanForView", "true")
    # This would tell the JVM of each call's place in Python.
    .config("spark.python.sql.dataFrameDebugging.enabled", "false")
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)
shardwise.spark.install(spark)

SPARK_TYPES = {
    "int8": "tinyint",
    "int16": "smallint",
    "int32": "int",
    "int64": "bigint",
    "float32": "float",
    "float64": "double",
    "text": "string",
    "timestamp": "timestamp_ntz",
    "timestamptz": "timestamp_ltz",
    "duration": "interval hour to second",
}


def quoted(name):
    return "`" + name.replace("`", "``") + "`"


def frame_of(options, steps):
    spark.read.format("shardwise").options(**options).load().createOrReplaceTempView("source")
    items = ", ".join(map(quoted, steps["columns"])) if "columns" in steps else "*"
    clauses = {"where": "WHERE", "orderBy": "ORDER BY", "limit": "LIMIT", "offset": "OFFSET"}
    tail = " ".join(f"{keyword} {steps[step]}" for step, keyword in clauses.items() if step in steps)
    return spark.sql(steps.get("select", f"SELECT {items} FROM source {tail}"))


def as_text(frame):
    names = [f"c{index}" for index in range(len(frame.columns))]
    return [list(row) for row in frame.toDF(*names).selectExpr([f"CAST({name} AS STRING)" for name in names]).collect()]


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


def typed(column, type_name):
    if type_name == "binary":
        return f.unhex(column)
    return column.cast(SPARK_TYPES.get(type_name, type_name))


def save(frame, options):
    frame.write.format("shardwise").mode(options.pop("mode", "error")).options(**options).save()


def write(columns, rows, options, partitions):
    """The rows go to the JVM as JSON, so that no Python worker is started for them."""
    texts = [[None if value is None else str(value) for value in row] for row in rows]
    everything = f.from_json(f.lit(json.dumps(texts)), "array<array<string>>")
    row = f.element_at(everything, f.col("id").cast("int") + 1)
    values = [typed(row[at], type_name).alias(name) for at, (name, type_name) in enumerate(columns)]
    save(spark.range(0, len(rows), 1, partitions).select(values), options)


def copy(source, select, options):
    save(frame_of(source, {"select": select}), options)


def printed_rows(result):
    places = range(1, result.getMetaData().getColumnCount() + 1)
    rows = []
    while result.next():
        rows.append([result.getString(place) for place in places])
    return rows


def execute(url, sql):
    loader = spark._jvm.java.lang.Thread.currentThread().getContextClassLoader()
    drivers = spark._jvm.java.util.ServiceLoader.load(loader.loadClass("java.sql.Driver"), loader).iterator()
    driver = next(driver for driver in drivers if driver.acceptsURL(url))
    connection = driver.connect(url, spark._jvm.java.util.Properties())
    try:
        statement = connection.createStatement()
        return printed_rows(statement.getResultSet()) if statement.execute(sql) else []
    finally:
        connection.close()


ACTIONS = {action.__name__: action for action in (rows, sql, plan, partition_sizes, write, copy, execute)}

for line in sys.stdin:
    call = json.loads(line)
    try:
        reply = {"result": ACTIONS[call.pop("action")](**call)}
    except Exception as error:
        reply = {"error": str(error)[:2000]}
    print(json.dumps(reply), flush=True)
