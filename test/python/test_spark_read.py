import datetime
import os
import subprocess
import sys
import threading
from decimal import Decimal

import pytest
from pyspark.errors import IllegalArgumentException

from spark_jvm import QUICK_JVM
from support import eventually, explained, sqlite_file


def as_json(frame):
    return sorted(frame.toJSON().collect())


def types(frame):
    return [(field.name, field.dataType, field.nullable) for field in frame.schema]


@pytest.fixture(scope="module", autouse=True)
def tables(postgres):
    postgres.sql(r"""
        CREATE TYPE colour AS ENUM ('red');
        CREATE DOMAIN amount AS numeric(7,2);
        CREATE TABLE kinds (
          flag bool, small int2, id int4 NOT NULL, big int8, single real, double float8, price numeric(15,2),
          wide numeric(38,10), open numeric, huge numeric(50,20), note text, code char(3),
          label varchar(9), bytes bytea, day date, clock time, zoned timetz, local timestamp, instant timestamptz,
          uid uuid, doc json, docb jsonb, hue colour, cost amount, span interval, net inet, one bit(1), bits bit(3),
          object oid, cash money, numbers int[], grid int[][], words text[], prices numeric(4,1)[], times timestamp[],
          uids uuid[]);
        INSERT INTO kinds VALUES (true, -32768, 1, -9223372036854775808, 0.1, 'NaN', -1234567890123.45,
          1234567890123456789012345678.0123456789, 0.125, 1.5, 'é😀', 'a', 'b ', '\x00ff', '1500-01-02',
          '01:02:03.004', '01:02:03+05', '2021-06-01 12:00:00.000123', '2021-06-01 12:00:00.000123Z',
          'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"a":  1}', '{"a": 1}', 'red', 1.5, '1 month -1 second',
          '192.0.2.1', '1', '101', 7, 1.5, '{1,NULL}', '{{1,2},{3,4}}', '{"",b}', '{1.5}', '{2021-01-01 01:00}',
          '{a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}');
        INSERT INTO kinds (id, local) VALUES (2, NULL), (3, '2021-03-14 02:30'), (4, '2021-11-07 01:30'),
          (5, '1850-01-01 00:00'), (6, '1000-01-01 00:00');
        CREATE TABLE many AS SELECT n AS id, md5(n::text) AS note FROM generate_series(1, 200000) n""")


@pytest.mark.oldest
@pytest.mark.parametrize("source", ["kinds", "(SELECT id, price, code, local, uid, cost, numbers FROM kinds) AS q"])
def test_the_schema_and_the_rows_are_those_of_jdbc(load, source):
    ours, theirs = load(source, numPartitions=3), load(source, "jdbc")
    assert types(ours) == types(theirs)
    as_text = [f"CAST(`{name}` AS STRING)" for name in ours.columns]
    assert as_json(ours.selectExpr(as_text)) == as_json(theirs.selectExpr(as_text))
    assert as_json(ours.selectExpr("unix_micros(local)")) == as_json(theirs.selectExpr("unix_micros(local)"))


def test_a_padded_column_compares_as_it_does_through_jdbc(load):
    assert load("kinds").where("code = 'a'").count() == load("kinds", "jdbc").where("code = 'a'").count() == 1


def test_prefer_timestamp_ntz_keeps_a_clock_time_that_the_zone_skips(load):
    row = load("kinds", preferTimestampNTZ=True).where("id = 3").select("local").first()
    assert row.local == datetime.datetime(2021, 3, 14, 2, 30)


def test_a_large_table_is_read_in_parallel_and_by_columns(load):
    frame = load("many")
    assert frame.rdd.getNumPartitions() == 2
    assert tuple(frame.selectExpr("count(DISTINCT id)", "count(*)", "max(length(note))").first()) == (
        200000,
        200000,
        32,
    )
    assert frame.count() == 200000
    plan = explained(frame.select("id"), "simple")
    assert "ColumnarToRow" in plan
    assert "note" not in plan


def test_sqlite_shards_are_read_with_their_types(spark, tmp_path):
    script = """CREATE TABLE t (id INTEGER, price DECIMAL(9,2), note TEXT, data BLOB, day DATE, ok BOOLEAN, x REAL);
        INSERT INTO t VALUES ({}, 1.1, 'a' || char(0) || 'é', x'', '2024-02-29', 1, 0.1),
          (NULL, NULL, NULL, NULL, NULL, NULL, NULL)"""
    shards = [sqlite_file(tmp_path / f"{index}.db", script.format(2**40 + index)) for index in range(2)]
    frame = spark.read.format("shardwise").options(shards=" ".join(shards), dbtable="t").load()
    values = (Decimal("1.10"), "a\0é", b"", datetime.date(2024, 2, 29), True, 0.1)
    assert [tuple(row) for row in frame.collect()] == [(2**40, *values), (None,) * 7, (2**40 + 1, *values), (None,) * 7]


def test_the_bundled_drivers_stay_out_of_sight(spark, load, tmp_path):
    url = "jdbc:" + sqlite_file(tmp_path / "t.db", "CREATE TABLE t (id INTEGER); INSERT INTO t VALUES (1)")
    for format in "shardwise", "jdbc", "shardwise":
        assert spark.read.format(format).options(url=url, dbtable="t").load().count() == 1
        assert load("kinds", format).count() == 6


def test_it_works_in_sql_and_from_another_thread(spark, postgres):
    options = ", ".join(f"{name} '{value}'" for name, value in postgres.login.items())
    counts = []

    def count():
        spark.sql(f"CREATE OR REPLACE TEMPORARY VIEW v USING shardwise OPTIONS ({options}, dbtable 'kinds')")
        counts.append(spark.sql("SELECT count(*) FROM v").first()[0])

    thread = threading.Thread(target=count)
    thread.start()
    thread.join()
    assert counts == [6]


def test_explain_shows_no_password(spark, postgres):
    frame = spark.read.format("shardwise").options(url=postgres.url, dbtable="many").load()
    for mode in "extended", "formatted", "cost":
        assert "Partitions: 2" in explained(frame, mode)
        assert postgres.password not in explained(frame, mode)


@pytest.mark.parametrize(
    ("code", "table", "options"),
    [
        ("LOGIN_FAILED", "kinds", {"password": "m4rker-secret"}),
        ("URL_INVALID", "kinds", {"url": "postgre://ann:m4rker-secret@localhost/db"}),
        ("TABLE_NOT_FOUND", "knids", {}),
        ("COLUMN_NOT_FOUND", "kinds", {"partitionColumn": "di"}),
        ("OPTION_UNKNOWN", "kinds", {"numPartitons": 2}),
        ("VALUE_UNREPRESENTABLE", "SELECT 'NaN'::numeric AS n", {}),
        (
            "CONNECTION_LOST",
            "SELECT id, CASE WHEN id = 99999 THEN pg_terminate_backend(pg_backend_pid()) END FROM many",
            {},
        ),
    ],
)
def test_bad_input_is_one_coded_message(load, postgres, code, table, options):
    with pytest.raises(IllegalArgumentException) as raised:
        load(table, **options).collect()
    assert str(raised.value).startswith(f"{code}: ")
    assert "\n" not in str(raised.value)
    assert "m4rker-secret" not in str(raised.value) + raised.value._stackTrace
    assert eventually(lambda: not postgres.sessions())


@pytest.mark.own_jvm
def test_executors_in_other_processes_get_the_jar_and_the_snapshot(postgres, tmp_path):
    program = """if True:
        import sys, shardwise.spark
        from pyspark.sql import SparkSession
        spark = SparkSession.builder.master("local-cluster[1,2,1024]").config("spark.ui.enabled", "false").getOrCreate()
        shardwise.spark.install(spark)
        shardwise.spark.install(spark)
        frame = spark.read.format("shardwise").options(url=sys.argv[1], dbtable="many", numPartitions=3).load()
        print(frame.selectExpr("count(DISTINCT id)").first()[0], frame.rdd.count())
        try:
            spark.read.format("jdbc").options(url=sys.argv[2], dbtable="many", driver="org.postgresql.Driver").load()
        except Exception as error:
            print(error.java_exception.toString())"""
    environment = {
        **os.environ,
        "JAVA_TOOL_OPTIONS": f"{os.environ.get('JAVA_TOOL_OPTIONS', '')} {QUICK_JVM}",
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_SCALA_VERSION": "2.13",
        "PYSPARK_PYTHON": sys.executable,
    }
    output = subprocess.check_output(
        [sys.executable, "-c", program, postgres.url, postgres.login["url"]], cwd=tmp_path, env=environment, text=True
    )
    counts, failure_of_jdbc = output.splitlines()[-2:]
    assert counts == "200000 200000"
    # This Spark has no driver of its own, and the bundled one stays hidden from it.
    assert failure_of_jdbc == "java.lang.ClassNotFoundException: org.postgresql.Driver"
