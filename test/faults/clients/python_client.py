import time
import warnings

import pyarrow as pa
from serving import serve

import shardwise

BATCH_ROWS = 500
SCHEMA = pa.schema({"id": pa.int64(), "version": pa.int32(), "note": pa.string()})


def read(options, pause):
    rows = []
    for batch in shardwise.read(**options):
        rows += batch.to_pylist()
        time.sleep(pause / 1000)
    return rows


def write(options, pause, first, count, version):
    ids = range(first, first + count)
    rows = [{"id": id, "version": version, "note": f"row {id} {'x' * (id % 50)}."} for id in ids]

    def batches():
        for batch in pa.Table.from_pylist(rows, SCHEMA).to_batches(BATCH_ROWS):
            time.sleep(pause / 1000)
            yield batch

    shardwise.write(batches(), **options)


warnings.simplefilter("ignore", shardwise.ShardwiseWarning)
serve(read, write)
