import threading

import pytest
from pyspark.sql import functions as f

from support import eventually

ROWS = 4000
ORIGINAL = [(n, n) for n in range(1, ROWS + 1)]


@pytest.fixture
def frame(load, postgres):
    postgres.sql(
        f"DROP TABLE IF EXISTS moving; CREATE TABLE moving AS SELECT n AS id, n AS k FROM generate_series(1, {ROWS}) n"
    )
    yield load("moving", numPartitions=8)
    assert eventually(lambda: not postgres.sessions())


def paused_at(frame, gate, row_id):
    """The task that meets the row creates the file ``gate``, and waits until it is gone."""

    def wait(value):
        import time

        if value == row_id and not gate.with_suffix(".passed").exists():
            gate.with_suffix(".passed").touch()
            gate.touch()
            while gate.exists():
                time.sleep(0.02)
        return value

    return frame.withColumn("id", f.udf(wait, "int", useArrow=False)("id")).coalesce(1)


def during_pause(frame, gate, change):
    def meddle():
        eventually(gate.exists, 60)
        change()
        gate.unlink()

    thread = threading.Thread(target=meddle)
    thread.start()
    try:
        return sorted(map(tuple, paused_at(frame, gate, 1).collect()))
    finally:
        thread.join()


@pytest.mark.oldest
def test_rows_that_move_during_a_job_are_read_once_as_they_were(frame, postgres, tmp_path):
    assert during_pause(frame, tmp_path / "gate", lambda: postgres.sql("UPDATE moving SET k = -k")) == ORIGINAL


def test_a_task_whose_snapshot_is_gone_fails(frame, postgres, tmp_path):
    def end_holder():
        for pid in postgres.sessions("query LIKE '%pg_export_snapshot%'"):
            postgres.sql(f"SELECT pg_terminate_backend({pid}, 5000)")

    with pytest.raises(Exception, match="SNAPSHOT_LOST"):
        during_pause(frame, tmp_path / "gate", end_holder)


@pytest.mark.parametrize("rows_of", [lambda frame: frame, lambda frame: frame.rdd], ids=["frame", "rdd"])
def test_each_action_has_its_own_snapshot_and_leaves_nothing_open(frame, postgres, rows_of):
    rows = rows_of(frame)
    assert len(rows.collect()) == ROWS
    assert eventually(lambda: not postgres.sessions(), 2)
    assert len(rows.take(1)) == 1
    postgres.sql("INSERT INTO moving SELECT * FROM moving")
    assert len(rows.collect()) == 2 * ROWS


def test_planning_alone_holds_nothing(frame, postgres):
    assert frame.rdd.getNumPartitions() == 8
    assert eventually(lambda: not postgres.sessions(), 2)


def test_an_iterator_keeps_one_snapshot_across_its_jobs(frame, postgres):
    rows = frame.toLocalIterator()
    first = next(rows)
    postgres.sql("UPDATE moving SET k = -k")
    assert sorted(map(tuple, [first, *rows])) == ORIGINAL


def test_an_iterator_that_idles_too_long_fails_and_does_not_mix_snapshots(frame, postgres):
    rows = frame.toLocalIterator()
    next(rows)
    assert eventually(lambda: not postgres.sessions())
    with pytest.raises(Exception, match=r"SNAPSHOT_LOST.*snapshotIdleSeconds"):
        list(rows)


def test_a_half_written_shuffle_is_not_finished_from_a_later_snapshot(frame, tmp_path):
    mended = tmp_path / "mended"

    def parity(row):
        assert row.id < ROWS or mended.exists(), "the last partition fails at first"
        return row.id % 2, 1

    counts = frame.rdd.map(parity).reduceByKey(lambda a, b: a + b, 2)
    with pytest.raises(Exception, match="fails at first"):
        counts.collect()
    mended.touch()
    with pytest.raises(Exception, match="SNAPSHOT_LOST"):
        counts.collect()


@pytest.mark.parametrize("waits", [False, True], ids=["at once", "after the snapshot is released"])
def test_a_cache_that_is_filled_by_two_actions_holds_one_snapshot(frame, postgres, waits):
    cached = frame.cache()
    assert len(cached.take(1)) == 1
    assert not waits or eventually(lambda: not postgres.sessions())
    postgres.sql("UPDATE moving SET k = -k WHERE id <= 100")
    assert sorted(row.id for row in cached.collect()) == list(range(1, ROWS + 1))
    assert eventually(lambda: not postgres.sessions())
    postgres.sql("DELETE FROM moving")
    assert cached.count() == ROWS
    cached.unpersist()


def test_a_look_at_an_rdd_lets_go_of_the_table_within_moments(frame, postgres):
    assert not frame.rdd.isEmpty()
    postgres.sql("BEGIN; SET LOCAL lock_timeout = '20s'; ALTER TABLE moving ADD extra int; COMMIT")
    assert eventually(lambda: not postgres.sessions(), 1)


def test_cancelling_a_job_cancels_its_statement(spark, load, postgres):
    def cancel():
        eventually(lambda: postgres.sessions("wait_event = 'PgSleep'"), 60)
        spark.sparkContext.cancelAllJobs()

    thread = threading.Thread(target=cancel)
    thread.start()
    with pytest.raises(Exception, match="cancel"):
        load("SELECT pg_sleep(600)::text").collect()
    thread.join()
    assert eventually(lambda: not postgres.sessions())
