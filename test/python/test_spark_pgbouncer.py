"""PgBouncer in transaction mode, with two connections to the server."""

import pytest

from servers import served
from support import eventually

ROWS = 200


@pytest.fixture(scope="module")
def url(postgres):
    postgres.sql(f"CREATE TABLE bounced AS SELECT generate_series(1, {ROWS}) AS id")
    with served("pgbouncer", postgres.url) as pgbouncer:
        yield pgbouncer["url"]
    assert eventually(lambda: not postgres.sessions())


@pytest.mark.parametrize(("rounds", "pooling"), [(20, {}), (4, {"expires": 1})], ids=["unpooled", "pooled"])
def test_a_read_in_four_parts_and_a_write_give_the_right_rows_time_after_time(spark, postgres, url, rounds, pooling):
    postgres.sql("DROP TABLE IF EXISTS bounced_copy")
    frame = spark.read.format("shardwise").options(url=url, dbtable="bounced", numPartitions=4, **pooling).load()
    rows = spark.range(1, ROWS + 1, numPartitions=2)
    writer = rows.write.format("shardwise").mode("append").options(url=url, dbtable="bounced_copy", **pooling)
    assert frame.rdd.getNumPartitions() == 4

    for copies in range(1, rounds + 1):
        assert sorted(row.id for row in frame.collect()) == list(range(1, ROWS + 1))
        writer.save()
        assert postgres.sql("SELECT count(*) FROM bounced_copy GROUP BY id") == [[copies]] * ROWS

    assert eventually(lambda: not postgres.sessions("state <> 'idle'"))
    assert postgres.sql("SELECT FROM pg_locks WHERE locktype = 'advisory'") == []
