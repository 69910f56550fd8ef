"""The formats, the settings and the methods of the IRIS connector, on PostgreSQL and on its sharded cluster."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

import pytest
from pyspark.errors import PySparkException

from shardwise import ShardwiseError
from shardwise.spark import Address
from support import eventually, master_settings, settings, sqlite_file


@dataclass
class Owl:
    id: int
    name: str | None
    seen: bool = False


class Weighed(NamedTuple):
    weight: Decimal
    ID: float


@pytest.fixture(scope="module", autouse=True)
def master(spark, postgres):
    postgres.sql("""CREATE TABLE owls AS SELECT n AS id, nullif('owl' || n, 'owl2') AS name,
        (n / 4.0)::numeric(5,2) AS weight, date '2024-01-01' + n AS day FROM generate_series(1, 12) n""")
    with settings(spark, master_settings(postgres)):
        yield
    assert eventually(lambda: not postgres.sessions())


def ids(frame):
    return sorted(row.id for row in frame.collect())


def columns_of(database, table):
    sql = f"SELECT attname FROM pg_attribute WHERE attrelid = '{table}'::regclass AND attnum > 0 ORDER BY attnum"
    return [name for (name,) in database.sql(sql)]


@pytest.mark.oldest
@pytest.mark.parametrize(
    ("read", "partitions"),
    [
        (lambda spark: spark.read.iris("owls"), 1),
        (lambda spark: spark.read.iris("SELECT id FROM owls", "id", 0, 12, 3), 3),
        (
            lambda spark: spark.dataframe(
                "owls", column="day", lo=datetime.date(2024, 1, 1), hi="2024-01-09", partitions=2
            ),
            2,
        ),
        (lambda spark: spark.read.format("com.intersystems.spark").options(query="owls", mfpi=0).load(), 1),
    ],
)
def test_a_read_takes_its_address_from_the_settings(spark, read, partitions):
    assert ids(read(spark)) == [*range(1, 13)]
    assert read(spark).rdd.getNumPartitions() == partitions


def test_only_the_iris_formats_default_to_one_partition(spark, postgres):
    postgres.sql("CREATE TABLE flock AS SELECT n AS id, md5(n::text) FROM generate_series(1, 200000) n")
    frames = [spark.read.format(name).option("dbtable", "flock").load() for name in ("iris", "shardwise")]
    assert [frame.rdd.getNumPartitions() for frame in [*frames, spark.dataframe("flock", 3)]] == [1, 2, 3]


def test_a_query_with_unnamed_columns_can_be_pruned(spark):
    frame = spark.read.iris("select id % 2, min(weight), max(weight) from owls group by 1")
    assert sorted(frame.select(frame.columns[2]).collect()) == [(Decimal("2.75"),), (Decimal("3.00"),)]


def test_an_address_comes_before_the_settings(spark, postgres, tmp_path):
    url = sqlite_file(tmp_path / "t.db", "CREATE TABLE owls (id INTEGER); INSERT INTO owls VALUES (77)")
    assert ids(spark.read.address(url).iris("owls")) == [77]
    wrong = Address(postgres.login["url"], "postgres", "m4rker")
    assert "m4rker" not in repr(wrong)
    with pytest.raises(PySparkException, match=r"^LOGIN_FAILED"):
        spark.read.address(wrong).iris("owls")
    with pytest.raises(TypeError, match="mfpi, or else column"):
        spark.read.iris("owls", "id", 0)


@pytest.mark.oldest
def test_a_dataset_yields_the_class(spark):
    owls = spark.dataset(Owl, "owls").where("id < 3").orderBy("id")
    assert owls.collect() == list(owls) == [Owl(1, "owl1"), Owl(2, None)]
    assert owls.count() == 2
    assert min(spark.dataset(Weighed, "owls", "id", 0, 12, 2).collect()) == Weighed(Decimal("0.25"), 1.0)


def test_a_dataset_is_checked_against_the_class(spark):
    with pytest.raises(ShardwiseError, match=r"^COLUMN_NOT_FOUND: Owl.name"):
        spark.dataset(Owl, "SELECT id FROM owls")
    with pytest.raises(ShardwiseError, match=r"^SCHEMA_MISMATCH: Owl.id .* decimal\(5,2\)"):
        spark.dataset(Owl, "SELECT weight AS id, name FROM owls")
    with pytest.raises(ValueError, match="column id has a NULL"):
        spark.dataset(Owl, "SELECT NULL::int AS id, name FROM owls").first()


@pytest.mark.oldest
def test_an_rdd_has_jdbcs_getters(spark):
    def getters(row):
        return row.getInt(1), row.getString("NAME"), row.wasNull(), row.getDouble(3), row.getString(3), row.getDate(4)

    rdd = spark.sparkContext.rdd("owls", "id", 0, 12, 3, getters)
    assert rdd.getNumPartitions() == 3
    assert sorted(rdd.collect())[1] == (2, None, True, 0.5, "0.50", datetime.date(2024, 1, 3))
    nothing = spark.sparkContext.rdd("SELECT NULL::int", 1, format=lambda row: (row.getLong(1), row.getBoolean(1)))
    assert nothing.collect() == [(0, False)]
    words = spark.sparkContext.rdd("VALUES ('true'), ('f'), ('1')", 1, lambda row: row.getBoolean(1))
    assert words.collect() == [True, False, True]


def test_the_mode_is_an_option_too(spark, postgres):
    spark.range(2).write.iris("moded")
    with pytest.raises(PySparkException, match=r"^TABLE_EXISTS"):
        spark.range(2).write.iris("moded")
    for mode, rows in ("APPEND", 5), ("IGNORE", 5), ("OVERWRITE", 3):
        spark.range(3).write.format("iris").options(query="moded", mode=mode, isolationlevel="NONE").save()
        assert postgres.sql("SELECT count(*) FROM moded") == [[rows]]
    with pytest.raises(PySparkException, match=r"^OPTION_INVALID: the writer's mode is append"):
        spark.range(3).write.mode("append").option("mode", "IGNORE").iris("moded")


@pytest.mark.oldest
def test_a_new_table_has_a_description_and_a_row_id(spark, postgres):
    frame = spark.range(3).selectExpr("id", "nullif(id, 1) AS maybe")
    frame.write.description("Ann's").publicRowID("true").shard(False).iris("described")
    frame.write.mode("append").iris("described")
    assert postgres.sql("SELECT obj_description('described'::regclass)") == [["Ann's"]]
    assert postgres.sql("SELECT array_agg(id1 ORDER BY id1) FROM described") == [[[1, 2, 3, 4, 5, 6]]]
    required = "SELECT attname FROM pg_attribute WHERE attrelid = 'described'::regclass AND attnum > 0 AND attnotnull"
    assert sorted(postgres.sql(required)) == [["id"], ["id1"]]


class TestOnShards:
    @pytest.fixture(autouse=True)
    def master(self, spark, cluster, postgres):
        for name, value in master_settings(cluster.coordinator).items():
            spark.conf.set(name, value)
        cluster.reset_statistics()
        yield
        for name, value in master_settings(postgres).items():
            spark.conf.set(name, value)
        assert cluster.statements_on_shards("coordinator") == [0, 0, 0]
        assert eventually(lambda: not any(shard.sessions() for shard in [cluster.coordinator, *cluster.shards]))

    def test_partitions_count_for_each_instance(self, spark):
        spark.range(0, 9000, 1, 2).write.shard("id").iris("by_id")
        frames = [spark.read.iris("by_id"), spark.read.iris("by_id", 2), spark.read.iris("by_id", "id", 0, 9000, 3)]
        assert [frame.rdd.getNumPartitions() for frame in frames] == [3, 6, 9]
        assert all(ids(frame) == [*range(9000)] for frame in frames)
        assert spark.sparkContext.rdd("by_id", 1, lambda row: row.getLong(1)).sum() == sum(range(9000))

    @pytest.mark.parametrize(("balanced", "counts"), [(True, [100, 100, 100]), ("false", [0, 0, 300])])
    def test_a_system_key_is_balanced_unless_that_is_off(self, spark, cluster, balanced, counts):
        table = f"balanced_{balanced}".lower()
        with settings(spark, {"spark.iris.worker.host": r"127\.0\.0\.4 ⇒ 127.0.0.1"}):
            spark.range(0, 300, 1, 2).write.shard().autobalance(balanced).iris(table)
        found = [shard.sql(f"SELECT count(*) FROM {table}")[0][0] for shard in cluster.shards]
        assert found == pytest.approx(counts, abs=2)

    def test_an_overwrite_with_shard_off_makes_a_plain_table(self, spark, cluster):
        spark.range(0, 30, 1, 1).write.shard().iris("gathered")
        spark.range(0, 5, 1, 1).write.shard(False).mode("overwrite").iris("gathered")
        assert cluster.coordinator.sql("SELECT count(*) FROM ONLY gathered") == [[5]]

    def test_row_ids_are_unique_across_shards(self, spark, cluster):
        frame = spark.range(0, 60, 1, 2).toDF("n")
        frame.write.description("counted").publicRowID(True).shard("n").iris("numbered")
        frame.write.mode("append").iris("numbered")
        assert columns_of(cluster.coordinator, "numbered") == ["n", "id"]
        assert len(set(ids(spark.dataframe("numbered")))) == 120
