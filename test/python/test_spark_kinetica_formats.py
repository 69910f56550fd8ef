"""The defaults of Kinetica's format names, and the loader's rules, on PostgreSQL."""

import datetime

import pytest

from support import log4j_lines

FORMATS = ["kinetica", "com.kinetica.spark", "com.kinetica.spark.datasourcev1", "com.kinetica.spark.datasourcev2"]


@pytest.fixture
def properties(postgres):
    login = postgres.login
    return {"database.url": login["url"], "database.username": login["user"], "database.password": login["password"]}


@pytest.fixture
def save(properties):
    def save(frame, table, more=None, format="com.kinetica.spark", mode=None):
        frame.write.format(format).options(**properties, **{"table.name": table, **(more or {})}).mode(mode).save()

    return save


@pytest.fixture
def save_as_loader(spark, properties):
    def save(frame, table, more=None):
        options = spark._jvm.shardwise.SourceOptions(
            "shardwise-load", {**properties, "table.name": table, **(more or {})}
        )
        spark._jvm.shardwise.spark.write.WriteJob.save(frame._jdf, options, "error")

    return save


def column_types(postgres, table):
    sql = (
        f"SELECT format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = '{table}'::regclass AND attnum > 0"
    )
    return [name for (name,) in postgres.sql(f"{sql} ORDER BY attnum")]


def test_each_name_appends_by_default_and_reads_four_partitions(spark, postgres, properties, save):
    postgres.sql("CREATE TABLE k_names (id bigint PRIMARY KEY)")
    for number, name in enumerate(FORMATS):
        save(spark.range(100 * number, 100 * number + 100, numPartitions=1), "k_names", format=name)
    frames = [spark.read.format(name).options(**properties, **{"table.name": "k_names"}).load() for name in FORMATS]
    assert [frame.columns for frame in frames] == [["id"]] * 4
    assert frames[1].rdd.getNumPartitions() == 4
    assert sorted(row.id for row in frames[1].collect()) == list(range(400))


def test_a_table_is_created_only_on_request_and_is_right_sized(spark, postgres, save):
    frame = spark.sql("SELECT 300L AS id, 'hello' AS name")
    with pytest.raises(Exception, match=r"TABLE_NOT_FOUND.*table\.create=true"):
        save(frame, "k_sized")
    save(frame, "k_sized", {"table.create": "true"})
    assert column_types(postgres, "k_sized") == ["smallint", "character varying(8)"]

    save(spark.sql("SELECT 1 AS ID, 'a' AS name"), "k_sized", mode="overwrite")
    save(spark.sql("SELECT 2 AS x, 'b' AS y"), "k_sized", {"table.map_columns_by_name": "false"})
    assert postgres.sql("SELECT * FROM k_sized ORDER BY 1") == [[1, "a"], [2, "b"]]
    assert column_types(postgres, "k_sized") == ["smallint", "character varying(8)"]


def test_rows_per_partition_sets_the_number_of_tasks(spark, postgres, save):
    postgres.sql("CREATE TABLE k_parts (id bigint)")
    save(spark.range(90, numPartitions=1), "k_parts", {"spark.rows_per_partition": "30", "atomic": "false"})
    assert postgres.sql("SELECT count(*) FROM k_parts GROUP BY xmin::text") == [[30]] * 3


def test_the_loader_converts_four_types_and_leaves_unmatched_columns_out(spark, postgres, save_as_loader):
    postgres.sql("CREATE TABLE k_merged (a bigint, b float8, c int, d bigint, e text)")
    frame = spark.sql("SELECT 1 AS A, 0.5F AS b, true AS c, DATE '1970-01-03' AS d, 'x' AS spare")
    with log4j_lines(spark, "shardwise", "WARN") as lines:
        save_as_loader(frame, "k_merged")
    assert postgres.sql("SELECT * FROM k_merged") == [
        [1, 0.5, 1, datetime.timedelta(days=2).total_seconds() * 1000, None]
    ]
    assert "spare, which are left out" in "".join(lines)

    save_as_loader(frame, "k_merged", {"table.append_new_columns": "true", "table.truncate": "true"})
    assert postgres.sql("SELECT spare FROM k_merged") == [["x"]]


def test_the_loader_refuses_narrowing_and_an_unfilled_column_before_any_task(spark, postgres, save_as_loader):
    postgres.sql("CREATE TABLE k_narrow (a int, b int NOT NULL)")
    frame = spark.range(1).selectExpr("if(id = 0, raise_error('a task ran'), id) AS a")
    with pytest.raises(Exception, match=r'SCHEMA_MISMATCH.*"a" is integer, which is narrower.*"b" is NOT NULL'):
        save_as_loader(frame, "k_narrow")


def test_a_job_of_the_loader_that_creates_its_table_can_run_again(spark, postgres, save_as_loader):
    for _ in range(2):
        save_as_loader(spark.sql("SELECT 1L AS id, 'abc' AS name"), "k_again", {"table.create": "true"})
    assert column_types(postgres, "k_again") == ["bigint", "character varying(4)"]
    assert postgres.sql("SELECT count(*) FROM k_again") == [[2]]
