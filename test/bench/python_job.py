"""One read or write from Python, timed after its imports and after its data is in memory."""

import contextlib
import json
import sys
import time

import pyarrow as pa
import pyarrow.compute as pc

url, name, *parameters = sys.argv[1:]
measured = {}


@contextlib.contextmanager
def timed():
    started, cpu = time.perf_counter(), time.process_time()
    yield
    measured.update(seconds=time.perf_counter() - started, cpuSeconds=time.process_time() - cpu)


def summary(table):
    """Of columns that all the readers give the same type."""
    sums = [pc.sum(table["l_orderkey"]), pc.sum(pc.utf8_length(table["l_comment"]))]
    return " ".join(map(str, [*table.shape, *sums]))


def shardwise_read():
    import shardwise

    with timed():
        table = shardwise.read(url, "lineitem").to_arrow()
    return summary(table)


def shardwise_stream(table):
    import shardwise

    with timed():
        return str(sum(batch.num_rows for batch in shardwise.read(url, table)))


def connectorx_read(count):
    import connectorx

    split = {"partition_on": "l_orderkey", "partition_num": int(count)} if count != "1" else {}
    with timed():
        table = connectorx.read_sql(url, "SELECT * FROM lineitem", return_type="arrow", protocol="binary", **split)
    return summary(table)


def adbc_read():
    from adbc_driver_postgresql import dbapi

    with timed(), dbapi.connect(url) as connection, connection.cursor() as cursor:
        cursor.execute("SELECT * FROM lineitem")
        table = cursor.fetch_arrow_table()
    return summary(table)


def pandas_read():
    import pandas
    import sqlalchemy

    with timed():
        frame = pandas.read_sql("SELECT * FROM lineitem", sqlalchemy.create_engine(url.replace(":", "+psycopg2:", 1)))
    return summary(pa.Table.from_pandas(frame))


def save(path):
    import shardwise

    scan = shardwise.read(url, "lineitem")
    with pa.ipc.new_file(path, scan.schema) as file:
        for batch in scan:
            file.write(batch)


def loaded(path):
    with pa.OSFile(path) as file:
        return pa.ipc.open_file(file).read_all()


def shardwise_write(path):
    import shardwise

    table = loaded(path)
    with timed():
        shardwise.write(table, url, "written")


def adbc_write(path):
    from adbc_driver_postgresql import dbapi

    table = loaded(path)
    with timed(), dbapi.connect(url) as connection, connection.cursor() as cursor:
        cursor.adbc_ingest("written", table, mode="create")
        connection.commit()


result = globals()[name](*parameters)
print(json.dumps({**measured, "result": result}))
