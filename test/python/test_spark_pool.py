"""Pooled connections, which the IRIS formats have by default."""

import pytest
from pyspark.errors import PySparkException

from support import eventually

BACKEND = "SELECT pg_backend_pid() AS pid, coalesce(current_setting('app.mark', true), '') AS mark"


@pytest.fixture(autouse=True)
def no_connection_stays(postgres):
    yield
    assert eventually(lambda: not postgres.sessions())


@pytest.mark.oldest
def test_a_connection_is_used_again_and_then_expires(load, postgres):
    assert len({load(BACKEND, "iris", expires=3).first().pid for _ in range(3)}) == 1
    assert postgres.sessions("state = 'idle' AND xact_start IS NULL") == postgres.sessions() != []


def test_without_expires_shardwise_keeps_none(load):
    assert len({load(BACKEND).first().pid for _ in range(2)}) == 2


def test_a_used_connection_keeps_nothing_of_its_last_use(load):
    leaky = "SELECT set_config('app.mark', 'leaked', false)"
    init = {"expires": 2, "sessionInitStatement": "CREATE TEMP TABLE once (a int)"}
    first = load(BACKEND, **init).first()
    load(leaky, **init).collect()
    assert load(BACKEND, **init).first() == first


def test_another_login_gets_no_pooled_connection(load):
    load(BACKEND, expires=2).first()
    with pytest.raises(PySparkException, match=r"^LOGIN_FAILED"):
        load(BACKEND, expires=2, password="wrong")


def test_a_connection_that_the_server_ended_is_replaced(load, postgres):
    pid = load(BACKEND, expires=2).first().pid
    postgres.sql(f"SELECT pg_terminate_backend({pid}, 5000)")
    assert load(BACKEND, expires=2).first().pid != pid


def test_idle_connections_make_room_for_another(load, postgres):
    postgres.sql("CREATE ROLE crowded LOGIN PASSWORD 'crowded' CONNECTION LIMIT 3")
    login = {"user": "crowded", "password": "crowded", "expires": 3}
    marks = [load(BACKEND, **login, sessionInitStatement=f"SET app.mark = {i}").first().mark for i in range(5)]
    assert marks == ["0", "1", "2", "3", "4"]


def test_a_connection_that_cannot_be_cleared_is_not_kept_after_the_users_statement(spark):
    once = "DECLARE GLOBAL TEMPORARY TABLE once (a int) NOT LOGGED"
    options = {"url": "jdbc:derby:memory:pooled;create=true", "sessionInitStatement": once}
    reader = spark.read.format("iris").options(**options, query="SELECT COUNT(*) AS n FROM session.once")
    assert [reader.load().first().N for _ in range(2)] == [0, 0]


def test_a_pooled_connection_holds_no_lock_after_failed_and_abandoned_work(spark, load, postgres):
    postgres.sql("CREATE TABLE pooled (id bigint PRIMARY KEY)")
    writer = spark.range(0, 200_000, 1, 2).write.format("shardwise").mode("append")
    writer.options(**postgres.login, dbtable="pooled", expires=3).save()
    with pytest.raises(PySparkException, match=r"^CONSTRAINT_VIOLATED"):
        writer.save()
    frame = load("pooled", expires=3, numPartitions=4, batchBytes=1000, pushDownLimit=False)
    assert len(frame.take(3)) == 3
    assert frame.selectExpr("count(DISTINCT id)").first()[0] == 200_000
    locks = "SELECT FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE application_name = 'shardwise'"
    assert eventually(lambda: not postgres.sql(locks), 2)


def test_a_generic_database_is_pooled_too(spark):
    options = {"url": "jdbc:derby:memory:pooled;create=true", "expires": 2}
    spark.range(3).write.format("iris").options(**options, dbtable="three").save()
    frame = spark.read.format("iris").options(**options, dbtable="three").load()
    assert [frame.count(), frame.count()] == [3, 3]
    spark.range(4).write.format("iris").mode("overwrite").options(**options, dbtable="three", truncate=False).save()
    assert frame.count() == 4
