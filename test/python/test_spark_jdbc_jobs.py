"""Jobs for Spark's `jdbc` source, in which only the format's name changes."""

import pytest
from pyspark.errors import PySparkException

from support import eventually, explained, settings

FORMATS = ("jdbc", "shardwise")
DERBY = "jdbc:derby:memory:jobs;create=true"


@pytest.fixture(scope="module", autouse=True)
def tables(postgres):
    postgres.sql("""
        CREATE SCHEMA jobs;
        CREATE TABLE jobs.items AS SELECT n AS id, 'n' || n % 3 AS name, date '2024-01-01' + n AS day,
          timestamp '2024-01-01' + n * interval '1 hour' AS at FROM generate_series(1, 30) n""")


def contents(frame):
    return frame.dtypes, sorted(frame.collect())


def in_sql(options):
    return ", ".join(f"{name} '{value}'" for name, value in options.items())


@pytest.mark.parametrize(
    "options",
    [
        {
            "DBTABLE": "jobs.items",
            "PARTITIONCOLUMN": "day",
            "LowerBound": "2024-01-05",
            "upperbound": "2024-01-09",
            "NUMPARTITIONS": 3,
        },
        {
            "dbtable": "items",
            "currentSchema": "jobs",
            "driver": "org.postgresql.Driver",
            "fetchSize": 2,
            "queryTimeout": 9,
        },
        {
            "query": "SELECT current_setting('application_name') AS name",
            "ApplicationName": "mine",
            "gssEncMode": "disable",
        },
        {"query": "SELECT 1 AS id, current_setting('app.mark', true)", "sessionInitStatement": "SET app.mark = 'set'"},
        {"dbtable": "jobs.items", "customSchema": "id DECIMAL(38,0)"},
        {
            "dbtable": "jobs.items",
            "preferTimestampNTZ": True,
            "isolationLevel": "NONE",
            "batchsize": 5,
            "truncate": True,
        },
        {"prepareQuery": "WITH few AS (SELECT * FROM jobs.items WHERE id < 9)", "query": "SELECT id FROM few"},
        {
            "prepareQuery": "WITH few AS (SELECT * FROM jobs.items)",
            "dbtable": "few",
            "partitionColumn": "id",
            "lowerBound": 0,
            "upperBound": 9,
            "numPartitions": 2,
        },
        {
            "prepareQuery": "/* nightly */",
            "dbtable": "jobs.items",
            "connectionProvider": "basic",
            "refreshKrb5Config": False,
        },
        {
            "dbtable": "jobs.items",
            **{
                f"pushDown{part}": False
                for part in ("Predicate", "Aggregate", "Limit", "Offset", "TableSample", "Join")
            },
        },
    ],
    ids=lambda options: " ".join(list(options)[:3]),
)
def test_a_read_gives_what_jdbc_gives(spark, postgres, options):
    theirs, ours = (spark.read.format(format).options(**postgres.login, **options).load() for format in FORMATS)
    assert contents(ours) == contents(theirs)
    assert ours.rdd.getNumPartitions() == theirs.rdd.getNumPartitions()


def test_a_url_may_list_servers_to_fall_back_on(load, postgres):
    url = postgres.login["url"]
    host = url.split("/")[2]
    assert load("jobs.items", url=url.replace(host, f"{host},{host}"), numPartitions=2).count() == 30


def test_the_timestamp_type_of_the_session_is_the_default(spark, load):
    with settings(spark, {"spark.sql.timestampType": "TIMESTAMP_NTZ"}):
        assert contents(load("jobs.items")) == contents(load("jobs.items", "jdbc"))


def test_a_generic_database_gets_the_prefix_and_the_hint_as_they_are(spark):
    spark.range(5).write.format("shardwise").options(url=DERBY, dbtable="five").save()
    options = {"url": DERBY, "dbtable": "five", "prepareQuery": "-- nightly", "hint": "/*+ FULL(five) */"}
    assert sorted(row.id for row in spark.read.format("shardwise").options(**options).load().collect()) == [*range(5)]
    with pytest.raises(PySparkException, match="nightly"):
        spark.read.format("shardwise").options(**{**options, "prepareQuery": "nightly"}).load()


def test_a_write_makes_what_jdbc_makes(spark, postgres, load):
    options = {
        "CREATETABLECOLUMNTYPES": "name VARCHAR(7)",
        "createTableOptions": "WITH (fillfactor = 70)",
        "tableComment": "made",
        "isolationLevel": "READ_COMMITTED",
        "batchsize": 7,
        "numPartitions": 1,
        "reWriteBatchedInserts": True,
    }
    described = """SELECT reloptions, obj_description(c.oid),
          array_agg(format_type(atttypid, atttypmod) ORDER BY attnum)
        FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
        WHERE c.oid = 'jobs.by_{}'::regclass AND attnum > 0 GROUP BY c.oid"""
    for format in FORMATS:
        writer = (
            load("jobs.items").write.format(format).options(**postgres.login, dbtable=f"jobs.by_{format}", **options)
        )
        writer.save()
        writer.mode("overwrite").options(truncate=True, cascadeTruncate=False).save()
    assert postgres.sql(described.format("shardwise")) == postgres.sql(described.format("jdbc"))
    assert contents(load("jobs.by_shardwise")) == contents(load("jobs.by_jdbc"))


def test_dates_and_text_are_stored_as_jdbc_stores_them(spark, postgres):
    data = spark.sql("""SELECT date'2020-01-01' day, timestamp_ntz'2020-07-01 10:00:00' clock,
        ' 5' whole, 'true' flag, '1.5' part""")
    for format in FORMATS:
        table = f"jobs.typed_{format}"
        postgres.sql(f"CREATE TABLE {table} (day timestamptz, clock timestamptz, whole int, flag bool, part real)")
        writer = data.write.format(format).mode("append").partitionBy("day")
        writer.options(**postgres.login, dbtable=table, stringtype="unspecified").save()
    assert postgres.sql("TABLE jobs.typed_shardwise") == postgres.sql("TABLE jobs.typed_jdbc")


def test_the_drivers_escapes_mean_the_same(load):
    query = """(SELECT {d '2020-01-02'} + 1 AS day, {ts '2020-01-02 03:04:05'} AS at,
        '{"a": 1}'::jsonb ?? 'a' AS has, '??{d ''x''}' AS text) q"""
    assert load(query).collect() == load(query, "jdbc").collect()


@pytest.mark.oldest
@pytest.mark.parametrize("format", ["shardwise", "iris", "com.intersystems.spark"])
@pytest.mark.parametrize("kind", ["TEMPORARY VIEW", "TABLE"])
def test_sql_can_name_a_table_and_insert_into_it(spark, postgres, kind, format):
    postgres.sql("DROP TABLE IF EXISTS jobs.named; CREATE TABLE jobs.named AS SELECT 1 AS id, 'a'::varchar(5) AS name")
    options = in_sql({**postgres.login, "DbTable": "jobs.named", "expires": 1})
    spark.sql(f"CREATE {kind} named USING {format} OPTIONS ({options})")
    try:
        spark.sql("INSERT INTO named VALUES (2, 'b')")
        spark.sql("INSERT INTO named (name, id) VALUES ('c', 3)")
        assert [tuple(row) for row in spark.sql("SELECT * FROM named WHERE id > 1 ORDER BY id").collect()] == [
            (2, "b"),
            (3, "c"),
        ]
        spark.sql("INSERT OVERWRITE named SELECT id * 10, name FROM named WHERE id = 3")
        shown = str(spark.sql("DESCRIBE EXTENDED named").collect()) + explained(spark.table("named"))
        assert postgres.password not in shown
    finally:
        spark.sql(f"DROP {kind.split()[-1]} named")
    assert postgres.sql("SELECT * FROM jobs.named") == [[30, "c"]]
    assert eventually(lambda: not postgres.sessions())


@pytest.mark.oldest
@pytest.mark.parametrize("format", FORMATS)
def test_a_table_can_be_created_from_a_query(spark, postgres, format):
    options = in_sql({**postgres.login, "dbtable": f"jobs.selected_{format}"})
    for query, rows in (
        ("SELECT id FROM range(3)", [(0,), (1,), (2,)]),
        ("SELECT tinyint(7) AS `a b`, 'x' AS c", [(7, "x")]),
    ):
        spark.sql(f"CREATE TABLE selected USING {format} OPTIONS ({options}) AS {query}")
        try:
            assert sorted(spark.table("selected").collect()) == rows
        finally:
            spark.sql("DROP TABLE selected")
        assert sorted(map(tuple, postgres.sql(f"SELECT * FROM jobs.selected_{format}"))) == rows


def test_save_as_table_is_refused_with_the_way_out(spark, postgres):
    with pytest.raises(PySparkException, match=r"^OPTION_UNSUPPORTED: saveAsTable .* Use save"):
        spark.range(2).write.format("shardwise").options(**postgres.login, dbtable="jobs.saved").saveAsTable("saved")
    assert not spark.catalog.tableExists("saved")
    assert postgres.sql("SELECT to_regclass('jobs.saved')") == [[None]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"isolationLevel": "SNAPSHOT"},
            'isolationLevel is "SNAPSHOT". Give none, read_uncommitted, .* or serializable',
        ),
        ({"batchsize": 0}, "batchsize is .* from 1 to"),
        ({"mode": "replace"}, "mode is .* append, overwrite or ignore"),
        ({"query": "SELECT 1"}, "a query cannot be written to"),
    ],
)
def test_a_bad_option_is_refused_before_anything_connects(spark, tmp_path, options, message):
    writer = spark.range(1).write.format("shardwise").options(url=f"sqlite:{tmp_path}/t.db", dbtable="t", **options)
    with pytest.raises(PySparkException, match=f"^OPTION_INVALID: {message}"):
        writer.save()
    assert list(tmp_path.iterdir()) == []
