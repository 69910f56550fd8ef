"""Runs jobs of shardwise-load in a Spark that is already running."""

from dataclasses import dataclass


@dataclass
class Ending:
    status: int
    printed: str
    errors: str


def run_job(spark, path, *arguments):
    java = spark._jvm.java.io
    buffers = [java.ByteArrayOutputStream() for _ in range(2)]
    streams = [java.PrintStream(buffer, True, "UTF-8") for buffer in buffers]
    status = spark._jvm.shardwise.spark.load.Main.run([str(path), *map(str, arguments)], *streams)
    return Ending(status, *(buffer.toString("UTF-8") for buffer in buffers))


def login_properties(database):
    login = database.login
    return (
        f"database.url = {login['url']}\ndatabase.username = {login['user']}\ndatabase.password = {login['password']}\n"
    )


def contents(database, table):
    [[columns]] = database.sql(f"""SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', '
        ORDER BY attnum) FROM pg_attribute WHERE attrelid = to_regclass('{table}') AND attnum > 0""")
    rows = database.sql(f"SELECT t::text FROM {table} t") if columns else []
    return {"columns": columns, "rows": [row for (row,) in rows]}
