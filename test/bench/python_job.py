"""One read or write from Python, timed after its imports and after its data is in memory."""

import contextlib
import json
import sys
import time

import pyarrow as pa
import pyarrow.compute as pc

url, source, key, text, name, *parameters = sys.argv[1:]
measured = {}


@contextlib.contextmanager
def timed():
    started, cpu = time.perf_counter(), time.process_time()
    yield
    measured.update(seconds=time.perf_counter() - started, cpuSeconds=time.process_time() - cpu)


def summary(table):
    """Of columns that all the readers give the same type."""
    sums = [pc.sum(table[key]), pc.sum(pc.utf8_length(table[text]))]
    return " ".join(map(str, [*table.shape, *sums]))


def shardwise_read():
    import shardwise

    with timed():
        table = shardwise.read(url, source).to_arrow()
    return summary(table)


def shardwise_stream():
    import shardwise

    with timed():
        return str(sum(batch.num_rows for batch in shardwise.read(url, source)))


def connectorx_read(count):
    import connectorx

    split = {"partition_on": key, "partition_num": int(count)} if count != "1" else {}
    with timed():
        table = connectorx.read_sql(url, f"SELECT * FROM {source}", return_type="arrow", protocol="binary", **split)
    return summary(table)


def adbc_read():
    from adbc_driver_postgresql import dbapi

    with timed(), dbapi.connect(url) as connection, connection.cursor() as cursor:
        cursor.execute(f"SELECT * FROM {source}")
        table = cursor.fetch_arrow_table()
    return summary(table)


def pandas_read():
    import pandas
    import sqlalchemy

    with timed():
        frame = pandas.read_sql(f"SELECT * FROM {source}", sqlalchemy.create_engine(url.replace(":", "+psycopg2:", 1)))
    return summary(pa.Table.from_pandas(frame))


def shardwise_copy():
    import shardwise

    with timed():
        shardwise.write(shardwise.read(url, source), url, "written")


def loaded(path):
    with pa.OSFile(path) as file:
        return pa.ipc.open_stream(file).read_all()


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
