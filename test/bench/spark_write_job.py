"""Times writes, with the contenders taking turns in one JVM. Takes its job as JSON, and prints JSON."""

import json
import sys
from functools import partial
from itertools import product
from pathlib import Path

from spark_timing import start_spark, timed

SUMMARY = """SELECT count(*), sum(l_orderkey), sum(round(l_extendedprice * 100)), sum(length(l_comment)),
  count(DISTINCT l_shipdate), count(DISTINCT l_shipmode) FROM written"""


def parquet_of(spark, job):
    """The data is read from Parquet, in a file for each core."""
    path = Path(job["csv"]).with_suffix(".parquet")
    if not (path / "_SUCCESS").exists():
        schema = job["columns"].replace(" NOT NULL", "").replace("varchar", "char")
        for length in (1, 10, 25, 44):
            schema = schema.replace(f"char({length})", "string")
        lineitem = spark.read.csv(job["csv"], schema, header=True)
        lineitem.coalesce(spark.sparkContext.defaultParallelism).write.parquet(str(path), "overwrite")
    return spark.read.parquet(str(path))


def data_of(spark, job):
    """A `table` of the database goes by way of Parquet too, unless it is `streamed`."""
    if "table" not in job:
        return parquet_of(spark, job)
    table = spark.read.format("shardwise").load(
        **job["servers"][0]["login"], dbtable=job["table"], preferTimestampNTZ=True
    )
    if job.get("streamed"):
        return table
    table.coalesce(spark.sparkContext.defaultParallelism).write.parquet("written.parquet", "overwrite")
    return spark.read.parquet("written.parquet")


def main():
    job = json.loads(sys.argv[1])
    spark = start_spark(job)
    login = job["servers"][0]["login"]
    data = data_of(spark, job)

    def statement_on(own):
        manager = spark._jvm.java.sql.DriverManager
        return manager.getConnection(own["url"], own.get("user"), own.get("password")).createStatement()

    # The first is the one that is written to, and any others are its shards.
    servers = [(statement_on(server["login"]), server["create"]) for server in job["servers"]]

    def summary():
        result = servers[0][0].executeQuery(job.get("summary", SUMMARY))
        result.next()
        places = range(1, result.getMetaData().getColumnCount() + 1)
        values = [int(result.getDouble(place)) for place in places]
        result.close()
        return "|".join(map(str, values))

    def save(contender):
        writer = data.write.format(contender["format"]).mode(contender["mode"])
        writer.options(**login, **contender["options"], dbtable="written").save()

    measured = []
    for contenders in job["races"]:
        runs = {name: [] for name in contenders}
        for _ in range(1 + job["runs"]):
            for name, contender in contenders.items():
                for statement, create in servers if contender["mode"] == "append" else []:
                    statement.execute(create)
                run = timed(spark, partial(save, contender))
                runs[name].append({**run, "result": summary()})
                for (statement, _), sql in product(servers, ["DROP TABLE written", *job["tidy"]]):
                    statement.execute(sql)
        measured.append([{"name": name, "runs": own} for name, own in runs.items()])
    print(json.dumps(measured))


main()
