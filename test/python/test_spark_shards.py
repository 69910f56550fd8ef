import pytest
from pyspark import TaskContext
from pyspark.errors import PySparkException
from pyspark.sql import functions as f

import shardwise
from support import explained


@pytest.fixture(scope="module")
def load(spark, cluster):
    def load(table, **options):
        return spark.read.format("shardwise").options(**cluster.coordinator.login, dbtable=table, **options).load()

    return load


@pytest.fixture(scope="module")
def save(cluster):
    def save(frame, table, mode="append", **options):
        frame.write.format("shardwise").mode(mode).options(**cluster.coordinator.login, dbtable=table, **options).save()

    return save


@pytest.fixture(scope="module")
def sales(spark, save):
    frame = spark.range(0, 600, 1, 2).selectExpr(
        "id", "CAST(id % 4 AS STRING) AS kind", "CAST(id / 8 AS DECIMAL(9,3)) AS total"
    )
    save(frame, "sales", shard="id")
    return frame


@pytest.mark.oldest
@pytest.mark.parametrize(
    ("query", "sent"),
    [
        (
            lambda frame: frame.groupBy("kind").agg(f.sum("total"), f.avg("total"), f.max("id")),
            "GROUP BY kind -> partial",
        ),
        (lambda frame: frame.orderBy(f.desc("total")).limit(3), "LIMIT 3 -> partial"),
        (lambda frame: frame.agg(f.countDistinct("kind")), "-> local"),
        (lambda frame: frame.where("id = 9").agg(f.countDistinct("kind")), "-> complete"),
        (lambda frame: frame.orderBy("id").offset(5).limit(2), "Route: shards"),
    ],
)
def test_each_shard_does_its_part_and_spark_combines_them(cluster, load, sales, query, sent):
    cluster.reset_statistics()
    frame = query(load("sales"))
    assert sorted(frame.collect()) == sorted(query(sales).collect())
    assert sent in explained(frame, "formatted")
    assert cluster.statements_on_shards("coordinator") == [0, 0, 0]


@pytest.mark.parametrize("source", ["sales", "SELECT id, kind FROM sales"])
def test_a_shard_that_the_filter_rules_out_is_never_contacted(cluster, load, sales, source):
    cluster.reset_statistics()
    assert [row.id for row in load(source).where("id = 9").collect()] == [9]
    assert sorted(map(bool, cluster.statements_on_shards("client"))) == [False, False, True]
    assert cluster.statements_on_shards("coordinator") == [0, 0, 0]


def test_a_frame_that_is_evaluated_again_sees_that_the_map_has_changed(spark, cluster, load, save):
    save(spark.range(9), "shrinking", shard="true")
    frame = load("shrinking")
    assert len(frame.collect()) == 9
    cluster.coordinator.sql("ALTER TABLE shrinking DETACH PARTITION shrinking_shard3")
    with pytest.raises(PySparkException, match="SCHEMA_CHANGED: "):
        frame.collect()
    assert frame.select("id").count() == len(cluster.coordinator.sql("TABLE shrinking")) < 9


@pytest.mark.parametrize("atomic", [True, False])
def test_a_task_that_fails_after_sending_its_rows_adds_nothing_twice(spark, cluster, save, atomic):
    def watch(rows):
        yield from rows
        if TaskContext.get().partitionId() == 1 and TaskContext.get().attemptNumber() == 0:
            raise RuntimeError("the first attempt fails")

    save(spark.range(0), "again", "overwrite", shard="true")
    save(spark.range(0, 30_000, 1, 3).rdd.mapPartitions(watch).toDF("id long"), "again", atomic=atomic, batchBytes=4096)
    assert cluster.coordinator.sql("SELECT count(*), count(DISTINCT id) FROM again") == [[30_000, 30_000]]
    for server in [cluster.coordinator, *cluster.shards]:
        assert server.sql("SELECT tablename FROM pg_tables WHERE tablename LIKE 'shardwise%'") == []


def test_a_sharded_table_is_overwritten_from_itself_and_upserted(spark, cluster, load, save):
    save(spark.range(20).selectExpr("id", "0 AS n"), "counters", upsert="id", shard="id")
    save(load("counters", mfpi=2).selectExpr("id", "n + 1 AS n"), "counters", "overwrite")
    save(spark.range(18, 22).selectExpr("id", "5 AS n"), "counters", upsert="true")
    assert cluster.coordinator.sql("SELECT n, count(*) FROM counters GROUP BY n ORDER BY n") == [[1, 18], [5, 4]]


def test_sqlite_shards_are_written_by_several_tasks(spark, tmp_path):
    options = {"shards": " ".join(f"sqlite:{tmp_path}/{index}.db" for index in range(3)), "dbtable": "t"}
    spark.range(0, 1000, 1, 4).write.format("shardwise").options(**options, shard="id").save()
    stored = spark.read.format("shardwise").options(**options).load()
    stored.selectExpr("id + 500 AS id").write.format("shardwise").options(**options, upsert="id").mode("append").save()
    assert sorted(row.id for row in stored.collect()) == list(range(1500))


def test_python_plans_past_the_coordinator(cluster, sales):
    plan = shardwise.plan(cluster.coordinator.url, "sales", worker_host=r"127\.0\.0\.(\d) => worker-$1")
    assert [partition["preferredHosts"] for partition in plan.partitions] == [["worker-2"], ["worker-3"], ["worker-4"]]
