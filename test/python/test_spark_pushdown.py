import re
from decimal import Decimal

import pytest
from pyspark.errors import IllegalArgumentException
from pyspark.sql import functions as f

from support import explained, sqlite_file

ROWS = 20000


@pytest.fixture(scope="module", autouse=True)
def tables(spark, postgres):
    postgres.sql(f"""
        CREATE TABLE sales AS SELECT n AS id, n % 3 AS shop, (n % 500)::int8 AS item, 999.99::numeric(5,2) AS price,
          9000000000000000000 AS huge, 'note ' || n AS note FROM generate_series(1, {ROWS}) n;
        CREATE TABLE items AS SELECT n::int8 AS item, 'kind ' || n % 100 AS kind FROM generate_series(1, 500) n;
        CREATE TABLE clocks AS SELECT * FROM (VALUES (1, timestamp '2021-03-14 02:30'), (2, '2021-03-14 03:15'),
          (3, '2021-11-07 01:30')) v(id, at);
        ANALYZE""")
    # The scans' metrics are then in the plan's own leaves.
    spark.conf.set("spark.sql.adaptive.enabled", False)
    yield
    spark.conf.unset("spark.sql.adaptive.enabled")


def run(frame):
    """The frame's rows, and how many rows its first scan fetched."""
    rows = [tuple(row) for row in frame.collect()]
    scan = frame._jdf.queryExecution().executedPlan().collectLeaves().head()
    return rows, scan.metrics().apply("numOutputRows").value()


def test_explain_gives_each_verdict_with_its_reason(load):
    frame = load("sales").where("note < 'b' AND id % 2 = 0").groupBy("shop").agg(f.max("id"))
    text = explained(frame, "simple")
    assert "note < 'b' -> exact (the database gives exactly" in text
    assert re.search(r"id % 2\)? = 0 -> local \(it has an expression that only Spark", text)
    assert "MAX(id) GROUP BY shop -> local (pushDownAggregate is off)" in explained(
        load("sales", pushDownAggregate=False).groupBy("shop").agg(f.max("id")), "formatted"
    )


@pytest.mark.parametrize(
    ("options", "fetched"), [({}, 3), ({"numPartitions": 4}, 12), ({"numPartitions": 3, "partitionColumn": "shop"}, 3)]
)
def test_a_grouped_aggregate_fetches_a_row_for_each_group_and_partition(load, options, fetched):
    frame = load("sales", **options).groupBy("shop").agg(f.sum("id"), f.count("*"), f.avg("id"), f.min("note"))
    groups = [[n for n in range(1, ROWS + 1) if n % 3 == shop] for shop in range(3)]
    expected = [
        (shop, sum(ids), len(ids), sum(ids) / len(ids), min(f"note {n}" for n in ids))
        for shop, ids in enumerate(groups)
    ]
    rows, count = run(frame)
    assert (sorted(rows), count) == (expected, fetched)


def test_a_partial_sum_may_be_far_larger_than_its_decimal_column(load):
    frame = load("sales", numPartitions=4).agg(f.sum("price"), f.count("*"), f.avg("price"))
    assert "-> partial" in explained(frame)
    assert run(frame)[0] == [(Decimal("999.99") * ROWS, ROWS, Decimal("999.99"))]


@pytest.mark.parametrize("options", [{}, {"numPartitions": 4}])
def test_an_average_of_bigints_does_not_overflow(load, options):
    assert load("sales", **options).agg(f.avg("huge")).first()[0] == pytest.approx(9e18)


def test_a_sum_that_overflows_follows_spark_s_ansi_mode(spark, load):
    with pytest.raises(IllegalArgumentException, match="VALUE_UNREPRESENTABLE"):
        load("sales").agg(f.sum("huge")).collect()
    spark.conf.set("spark.sql.ansi.enabled", False)
    try:
        assert load("sales").agg(f.sum("huge")).first()[0] == (9 * 10**18 * ROWS + 2**63) % 2**64 - 2**63
    finally:
        spark.conf.unset("spark.sql.ansi.enabled")


def test_a_sum_over_a_sqlite_value_of_the_wrong_kind_is_an_error(spark, tmp_path):
    url = sqlite_file(tmp_path / "t.db", "CREATE TABLE t (v INT); INSERT INTO t VALUES (1), ('many')")
    with pytest.raises(IllegalArgumentException, match="VALUE_UNREPRESENTABLE"):
        spark.read.format("shardwise").options(url=url, dbtable="t").load().agg(f.sum("v")).collect()


def test_top_rows_and_an_offset_fetch_only_what_is_wanted(load):
    top = load("sales").select("id").orderBy(f.desc("id"))
    assert run(top.limit(2)) == ([(ROWS,), (ROWS - 1,)], 2)
    assert run(top.offset(5).limit(1)) == ([(ROWS - 5,)], 1)
    assert run(top.limit(3).offset(2)) == ([(ROWS - 2,)], 1)
    assert run(load("sales", numPartitions=4).select("id").orderBy("id").limit(2)) == ([(1,), (2,)], 8)


def test_a_sample_is_sent_on_request_and_is_the_same_in_any_partitions(load):
    def sample(**options):
        return run(load("sales", **options).sample(fraction=0.1, seed=5).select("id"))

    rows, fetched = sample(pushDownTableSample=True)
    assert 0.08 * ROWS < len(rows) == fetched < 0.12 * ROWS
    assert sorted(sample(pushDownTableSample=True, numPartitions=3)[0]) == sorted(rows)
    assert sample()[1] == ROWS


def test_a_small_table_is_broadcast_and_its_keys_filter_the_large_one(load):
    joined = load("sales", numPartitions=4).join(load("items").where("kind = 'kind 7'"), "item").select("id")
    assert "BroadcastHashJoin" in explained(joined)
    rows, fetched = run(joined)
    assert (len(rows), fetched) == (ROWS // 100, ROWS // 100)


def test_a_join_s_keys_do_not_filter_below_a_limit(load):
    first = load("sales").orderBy("id").limit(10)
    assert [row.id for row in first.join(load("items").where("kind = 'kind 7'"), "item").collect()] == [7]


def test_a_filter_on_a_timestamp_read_in_the_jvm_s_zone_agrees_with_what_is_read(load):
    # The clock time 02:30 is skipped, and is read as later than 03:15.
    where = "at > TIMESTAMP '2021-03-14 03:20:00 America/New_York'"
    assert "-> rechecked" in explained(load("clocks").where(where))
    assert [row.id for row in load("clocks").where(where).collect()] == [1, 3]
    assert load("clocks").orderBy("at").first().id == 2


def test_a_missing_jdbc_driver_is_an_error_with_the_way_to_add_it(spark):
    with pytest.raises(IllegalArgumentException, match=r"DRIVER_MISSING.*--packages org\.mariadb"):
        spark.read.format("shardwise").options(url="mariadb://localhost/any", dbtable="t").load()
