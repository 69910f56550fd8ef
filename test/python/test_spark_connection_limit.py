"""A role that may have five connections: for at most four tasks at once, and for their snapshot."""

import pytest
from pyspark.errors import PySparkException

from support import eventually

ROWS = 6400


@pytest.fixture
def frame(load, postgres):
    postgres.sql(f"""
        CREATE TABLE rationed AS SELECT n AS id, repeat('x', 100) AS filler FROM generate_series(1, {ROWS}) n;
        CREATE ROLE rationed LOGIN PASSWORD 'rationed' CONNECTION LIMIT 5;
        GRANT SELECT ON rationed TO rationed""")
    # A part has several batches and the database gets no limit, so a read can stop in the middle of one.
    return load(
        "rationed", user="rationed", password="rationed", numPartitions=64, batchBytes=1000, pushDownLimit=False
    )


def read_all(frame):
    assert sorted(row.id for row in frame.collect()) == list(range(1, ROWS + 1))


def stop_early(frame):
    assert len(frame.take(150)) == 150


def fail_midway(frame):
    with pytest.raises(PySparkException, match="given up"):
        frame.selectExpr("filler", "assert_true(id <> 250, 'given up')").collect()


def test_64_parts_fit_the_limit_also_when_reads_are_abandoned(frame, postgres):
    assert frame.rdd.getNumPartitions() == 64
    # Nothing waits between the reads, so a connection that outlives its read counts against the next ones.
    for read in [*[stop_early] * 7, fail_midway, fail_midway, read_all] * 2:
        read(frame)
    assert eventually(lambda: not postgres.sessions())
