import datetime
from concurrent.futures import ThreadPoolExecutor

import pytest
from pyspark import TaskContext
from pyspark.errors import PySparkException
from pyspark.sql import functions as f

from proxy import losing_a_commits_reply
from support import eventually, explained, sqlite_file


@pytest.fixture
def save(postgres):
    def save(frame, table, mode="append", format="shardwise", **options):
        frame.write.format(format).mode(mode).options(**{**postgres.login, "dbtable": table, **options}).save()

    yield save
    assert postgres.sql("SELECT tablename FROM pg_tables WHERE tablename LIKE 'shardwise%'") == []
    assert eventually(lambda: postgres.sessions() == [])


def failing_once_at_its_end(spark):
    """Rows in 4 tasks. The first attempt at one fails when it has given all of its own."""

    def watch(rows):
        context = TaskContext.get()
        yield from rows
        if context.partitionId() == 2 and context.attemptNumber() == 0:
            raise RuntimeError("the first attempt fails")

    return spark.range(0, 100_000, 1, 4).rdd.mapPartitions(watch).toDF("id long")


@pytest.mark.parametrize("atomic", [True, False])
def test_a_task_that_fails_after_sending_its_rows_adds_nothing_twice(spark, postgres, save, atomic):
    postgres.sql("DROP TABLE IF EXISTS retried; CREATE TABLE retried (id bigint)")
    save(failing_once_at_its_end(spark), "retried", atomic=atomic, batchBytes=4096)
    assert postgres.sql("SELECT count(*), count(DISTINCT id) FROM retried") == [[100_000, 100_000]]


@pytest.mark.parametrize(("atomic", "key"), [(True, ""), (False, ""), (False, "PRIMARY KEY")])
def test_a_task_that_fails_after_its_commit_adds_nothing_twice(spark, postgres, save, atomic, key):
    postgres.sql(f"DROP TABLE IF EXISTS committed; CREATE TABLE committed (id bigint {key})")
    with losing_a_commits_reply(postgres.login["url"]) as (url, lost):
        save(spark.range(0, 100, 1, 4), "committed", url=url, atomic=atomic)
    assert lost
    assert postgres.sql("SELECT count(*), count(DISTINCT id) FROM committed") == [[100, 100]]


def test_a_retry_fails_the_job_where_completion_cannot_be_recorded(spark, postgres, save):
    postgres.sql("CREATE TABLE inbox (id bigint); CREATE USER clerk PASSWORD 'secret'; GRANT INSERT ON inbox TO clerk")
    login = {"user": "clerk", "password": "secret"}
    with pytest.raises(PySparkException, match=r"^PERMISSION_DENIED: .*atomic=false"):
        save(spark.range(3), "inbox", **login)
    proxy = losing_a_commits_reply(postgres.login["url"])
    with proxy as (url, _), pytest.raises(PySparkException, match=r"^TASK_RETRIED: "):
        save(spark.range(0, 100, 1, 1), "inbox", url=url, atomic=False, **login)
    assert postgres.sql("SELECT count(*) FROM inbox") == [[100]]


def test_a_failure_of_the_users_own_code_comes_through_and_leaves_the_table(spark, postgres, save):
    postgres.sql("CREATE TABLE guarded AS SELECT 1::bigint AS id")
    frame = spark.range(0, 100, 1, 4).select(f.expr("IF(id = 99, raise_error('my own'), id) AS id"))
    with pytest.raises(PySparkException, match="my own"):
        save(frame, "guarded", "overwrite")
    assert postgres.sql("TABLE guarded") == [[1]]


def test_a_cancelled_job_leaves_nothing(spark, postgres, save):
    slow = spark.read.format("shardwise").options(**postgres.login, query="SELECT pg_sleep(60)::text AS v").load()
    with ThreadPoolExecutor() as background:
        writing = background.submit(save, slow, "cancelled")
        assert eventually(lambda: postgres.sessions("wait_event = 'PgSleep'"))
        spark.sparkContext.cancelAllJobs()
        assert "cancel" in str(writing.exception(timeout=20))
    assert postgres.sql("SELECT to_regclass('cancelled')::text") == [[None]]


def test_a_new_table_is_the_one_that_jdbc_makes(spark, postgres, save):
    frame = spark.sql("""SELECT true a, 1Y b, 1S c, 1 d, 1L e, 0.1F f, 0.1D g, 1.50 h, 'é' i, x'00' j,
        DATE '2020-01-01' k, TIMESTAMP '2021-11-07 06:30:00Z' l, TIMESTAMP_NTZ '2021-03-14 03:30:00' m,
        array(1, NULL) n, array(array('a')) o, CAST(NULL AS INT) p, 'v' q""")
    columns = "SELECT attname, format_type(atttypid, atttypmod), attnotnull FROM pg_attribute WHERE attnum > 0"

    def made_by(format):
        save(frame, f"made_by_{format}", "error", format, createTableColumnTypes="q VARCHAR(5)")
        described = postgres.sql(f"{columns} AND attrelid = 'made_by_{format}'::regclass ORDER BY attnum")
        return described, postgres.sql(f"SELECT t::text FROM made_by_{format} t")

    assert made_by("shardwise") == made_by("jdbc")


def test_what_spark_reads_goes_back_as_it_was(postgres, load, save):
    postgres.sql("""CREATE TABLE again (a timestamp, b time, c char(3), d bit(2), e oid, f uuid,
          g timestamp[], h numeric);
        INSERT INTO again VALUES ('2021-07-01 12:00:00.000001', '23:59:59.5', 'x', '10', 7, gen_random_uuid(),
          '{2021-01-01}', 0.125)""")
    state = "SELECT tableoid, t::text FROM again t"
    before = postgres.sql(state)
    save(load("again"), "again", "overwrite")
    assert postgres.sql(state) == before


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16le"])
def test_tasks_that_read_and_write_one_sqlite_file_do_not_wait_for_each_other(spark, tmp_path, encoding):
    rows = "WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n WHERE id < 40000) SELECT id, 'é' FROM n"
    script = f"PRAGMA encoding = '{encoding}'; CREATE TABLE t (id INT, v TEXT); INSERT INTO t {rows}"
    options = {"url": sqlite_file(tmp_path / "own.db", script), "batchBytes": 4096, "busy_timeout": 20_000}
    table = spark.read.format("shardwise").options(**options, dbtable="t")

    # The first task commits while the second has read a batch, and has not begun to write.
    halves = table.options(partitionColumn="id", lowerBound=0, upperBound=4, numPartitions=2).load()
    late = halves.where("id <> 2 OR java_method('java.lang.Thread', 'sleep', 1000L) IS NOT NULL")
    late.write.format("shardwise").options(**options, dbtable="copied").save()
    tracker = spark.sparkContext.statusTracker()
    (stage,) = tracker.getJobInfo(max(tracker.getJobIdsForGroup())).stageIds
    assert tracker.getStageInfo(stage).numFailedTasks == 0
    assert spark.read.format("shardwise").options(**options, dbtable="copied").load().distinct().count() == 40_000

    # A limit leaves its reader open.
    first = table.options(numPartitions=1, pushDownLimit=False).load().limit(5)
    first.write.format("shardwise").options(**options, dbtable="t").mode("overwrite").save()
    assert [row.v for row in table.load().collect()] == ["é"] * 5


def test_types_that_cannot_be_written_are_all_listed(spark, save):
    frame = spark.sql("SELECT map(1, 2) AS a, 1 AS b, struct(1) AS c, INTERVAL 1 YEAR AS d")
    with pytest.raises(PySparkException, match=r'^SCHEMA_MISMATCH: .*"a" is map.*"c" is struct.*"d" is interval'):
        save(frame, "unwritable")


def test_num_partitions_bounds_the_tasks_and_the_mode_may_be_an_option(spark, postgres, save):
    save(spark.range(0, 60, 1, 6), "bounded", numPartitions=2)
    assert postgres.sql("SELECT count(DISTINCT xmin::text) FROM bounded") == [[2]]
    writer = spark.range(1).write.format("shardwise").options(**postgres.login, dbtable="bounded", mode="OVERWRITE")
    writer.save()
    assert postgres.sql("TABLE bounded") == [[0]]
    with pytest.raises(PySparkException, match=r"^OPTION_INVALID: the writer's mode is append"):
        writer.mode("append").save()


@pytest.mark.oldest
def test_insert_goes_by_position_or_by_name_and_leaves_defaults_to_the_server(spark, postgres, load):
    postgres.sql("CREATE TABLE inserted (id serial, a int, b numeric(3,1) DEFAULT 9, day date)")
    load("inserted").createOrReplaceTempView("inserted")
    spark.sql("INSERT INTO inserted SELECT 10 AS b, 1 AS id, 2.5 AS a, '2020-01-01' AS other")
    spark.sql("INSERT INTO inserted (day, a) VALUES (NULL, 2)")
    spark.sql("INSERT INTO inserted BY NAME SELECT 0.5 AS b, 3 AS a")
    with pytest.raises(PySparkException, match=r'^VALUE_UNREPRESENTABLE: column "b"'):
        spark.sql("INSERT INTO inserted (b) VALUES (0.25)")
    rows = "SELECT id, a, b::text, day FROM inserted ORDER BY a"
    day = datetime.date(2020, 1, 1)
    assert postgres.sql(rows) == [[10, 1, "2.5", day], [1, 2, "9.0", None], [2, 3, "0.5", None]]

    spark.sql("INSERT OVERWRITE inserted SELECT id, a + 1, b, day FROM inserted WHERE a > 2")
    assert postgres.sql(rows) == [[2, 4, "0.5", None]]
    assert postgres.password not in explained(spark.sql("INSERT INTO inserted (a) VALUES (5)"))


def test_a_schema_of_a_reads_own_may_change_types_and_not_names(spark, postgres):
    reader = spark.read.format("shardwise").options(**postgres.login, query="SELECT 1 AS a")
    assert reader.schema("a int").load().first().a == 1
    assert reader.schema("a string").load().first().a == "1"
    with pytest.raises(PySparkException, match=r"^OPTION_UNSUPPORTED: .*customSchema"):
        reader.schema("b int").load().first()


def test_a_property_of_the_driver_keeps_its_letter_case(spark, postgres):
    writer = spark.range(1).write.format("shardwise").options(**postgres.login, dbtable="on_a_standby")
    with pytest.raises(PySparkException, match="targetServerType"):
        writer.option("targetServerType", "secondary").save()
