"""Times loads of lineitem's CSV file, with the contenders taking turns in one JVM. Takes and prints JSON."""

import json
import re
import sys
import tempfile

from spark_timing import start_spark, timed


def main():
    job = json.loads(sys.argv[1])
    spark = start_spark(job)
    login = job["login"]
    java = spark._jvm.java
    statement = java.sql.DriverManager.getConnection(login["url"], login["user"], login["password"]).createStatement()

    def load():
        properties = {**login, "table.name": "written", "table.create": "true", "source.data_path": job["csv"]}
        words = [word for name, value in properties.items() for word in (f"--{name}", value)]
        with tempfile.NamedTemporaryFile() as empty_job:
            if spark._jvm.shardwise.spark.load.Main.run(
                [empty_job.name, *words], java.lang.System.err, java.lang.System.err
            ):
                sys.exit("The load failed.")

    def through_jdbc(**reading):
        data = spark.read.csv(job["csv"], header=True, **reading)
        data.write.format("jdbc").options(**login, **job["tuning"], dbtable="written").save()

    def summary():
        result = statement.executeQuery(job["summary"])
        result.next()
        return str([round(result.getDouble(place), -2) for place in range(1, 6)])

    schema = re.sub(r"(var)?char\(\d+\)", "string", job["columns"].replace(" NOT NULL", ""))
    contenders = {
        "`shardwise-load`": load,
        "`spark.read.csv`, `inferSchema`, tuned `jdbc`": lambda: through_jdbc(inferSchema=True),
        "The same with the schema given": lambda: through_jdbc(schema=schema),
    }
    runs = {name: [] for name in contenders}
    for _ in range(1 + job["runs"]):
        for name, work in contenders.items():
            runs[name].append({**timed(spark, work), "result": summary()})
            statement.execute("DROP TABLE written; CHECKPOINT")
    print(json.dumps([{"name": name, "runs": own} for name, own in runs.items()]))


main()
