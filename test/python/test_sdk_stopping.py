"""Ctrl-C, abandoned reads, threads and notebooks."""

import asyncio
import concurrent.futures
import contextlib
import signal
import socket
import subprocess
import sys
import threading
import time

import pyarrow as pa
import pytest

import shardwise
from support import eventually, sqlite_file

SLOW = "SELECT pg_sleep(60)::text AS slept"
ENDLESS = "SELECT generate_series(1, 2000000000) AS id"


@contextlib.contextmanager
def interrupted(code, is_ready, *arguments):
    """The block runs when a program has caught the Ctrl-C that it was sent."""
    start = "import signal, sys, shardwise, pyarrow as pa\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    # It stays alive, as a notebook does, so that its end cannot be what closes the connections.
    script = f"{start}try:\n  {code}\nexcept KeyboardInterrupt:\n  print('stopped', flush=True)\n  input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script, *arguments], **pipes) as program:
        try:
            assert eventually(is_ready)
            program.send_signal(signal.SIGINT)
            assert program.stdout.readline() == "stopped\n"
            yield
        finally:
            program.kill()


@pytest.mark.parametrize("query", [SLOW, ENDLESS])
def test_ctrl_c_stops_a_read(postgres, query):
    code = "[None for _ in shardwise.read(*sys.argv[1:])]"
    with interrupted(code, lambda: postgres.sessions("query LIKE 'COPY%'"), postgres.url, query):
        assert eventually(lambda: not postgres.sessions(), seconds=5)


def test_ctrl_c_stops_planning_and_connecting(postgres):
    code = "shardwise.plan(sys.argv[1], 't', session_init_statement='SELECT pg_sleep(60)')"
    with interrupted(code, lambda: postgres.sessions("query LIKE '%pg_sleep%'"), postgres.url):
        assert eventually(lambda: not postgres.sessions(), seconds=5)


@pytest.mark.parametrize("scheme", ["postgresql", "mariadb", "kinetica"])
def test_ctrl_c_hangs_up_on_a_server_that_never_answers(scheme):
    accepted = []
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"{scheme}://127.0.0.1:{silent.getsockname()[1]}"
        with interrupted("shardwise.plan(sys.argv[1], 't')", lambda: accepted or accepted.append(silent.accept()), url):
            [(client, _)] = accepted
            with client:
                client.settimeout(5)
                while client.recv(65536):
                    pass


def test_ctrl_c_undoes_a_write(postgres):
    postgres.sql("CREATE TABLE sdk_kept AS SELECT 7 AS id")
    code = "shardwise.write(shardwise.read(*sys.argv[1:]), sys.argv[1], 'sdk_kept', mode='overwrite')"
    with interrupted(code, lambda: postgres.sessions("query LIKE 'COPY%STDIN%'"), postgres.url, ENDLESS):
        assert postgres.sql("SELECT id FROM sdk_kept") == [[7]]
        assert postgres.sql("SELECT tablename FROM pg_tables WHERE tablename LIKE 'shardwise\\_w%'") == []
        assert eventually(lambda: not postgres.sessions(), seconds=5)


def test_a_stop_during_the_commit_says_that_the_write_took_effect(postgres):
    postgres.sql("""
        CREATE TABLE sdk_late (id bigint);
        CREATE FUNCTION sdk_dawdle() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(1); RETURN NULL; END';
        CREATE CONSTRAINT TRIGGER late AFTER INSERT ON sdk_late INITIALLY DEFERRED
          FOR EACH ROW EXECUTE FUNCTION sdk_dawdle()""")

    def stop_at_the_commit(_rows):
        assert eventually(lambda: postgres.sessions("wait_event = 'PgSleep'"))
        raise KeyboardInterrupt

    with pytest.warns(shardwise.ShardwiseWarning, match="already taken effect"), pytest.raises(KeyboardInterrupt):
        shardwise.write(pa.table({"id": [1]}), postgres.url, "sdk_late", mode="append", progress=stop_at_the_commit)
    assert postgres.sql("SELECT id FROM sdk_late") == [[1]]


def test_leaving_the_loop_ends_the_read_and_its_threads(postgres):
    for _ in shardwise.read(postgres.url, ENDLESS):
        break
    assert eventually(lambda: not postgres.sessions(), seconds=5)
    assert eventually(lambda: "shardwise" not in [thread.name for thread in threading.enumerate()])


def test_a_slow_consumer_slows_the_server(postgres):
    with contextlib.closing(iter(shardwise.read(postgres.url, ENDLESS, batch_bytes=100_000))) as batches:
        next(batches)
        progress = "SELECT bytes_processed FROM pg_stat_progress_copy"

        def has_stalled():
            before = postgres.sql(progress)
            time.sleep(0.3)
            return postgres.sql(progress) == before

        assert eventually(has_stalled)
        assert postgres.sql(progress)[0][0] < 50_000_000


def test_a_program_may_end_in_the_middle_of_a_read(postgres):
    code = "import shardwise, sys; batches = iter(shardwise.read(*sys.argv[1:])); next(batches)"
    ended = subprocess.run([sys.executable, "-W", "error", "-c", code, postgres.url, ENDLESS], capture_output=True)
    assert (ended.returncode, ended.stderr) == (0, b"")


def test_a_lost_connection_is_never_a_short_result(postgres):
    batches = iter(shardwise.read(postgres.url, ENDLESS))
    next(batches)
    postgres.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'shardwise'")
    with pytest.raises(shardwise.ServerConnectionError, match=r"^CONNECTION_LOST") as raised:
        list(batches)
    assert raised.value.retryable


def test_sqlite_is_stopped_while_it_computes(tmp_path):
    url = sqlite_file(tmp_path / "a.db", "CREATE TABLE t (id INT); INSERT INTO t VALUES (1)")
    query = "WITH RECURSIVE c(n) AS (SELECT id FROM t UNION ALL SELECT n + 1 FROM c) SELECT max(n) AS n FROM c"

    def is_locked():
        try:
            sqlite_file(tmp_path / "a.db", "PRAGMA busy_timeout = 100; BEGIN EXCLUSIVE; COMMIT")
        except Exception as error:
            return "locked" in str(error)

    with interrupted("shardwise.read(*sys.argv[1:]).to_arrow()", is_locked, url, query):
        assert not is_locked()


def test_threads_and_a_running_event_loop(postgres):
    scan = shardwise.read(postgres.url, "SELECT generate_series(1, 50000) AS id")

    def copy(number):
        shardwise.write(scan, postgres.url, f"sdk_thread{number}")
        return shardwise.read(postgres.url, f"sdk_thread{number}", num_partitions=2).to_arrow().num_rows

    async def in_a_loop():
        return copy(9)

    with concurrent.futures.ThreadPoolExecutor(4) as threads:
        assert [*threads.map(copy, range(4)), asyncio.run(in_a_loop())] == [50_000] * 5


def test_a_jupyter_kernel_reads_shows_a_plan_and_is_interrupted(postgres, tmp_path):
    from jupyter_client.manager import start_new_kernel

    manager, client = start_new_kernel(cwd=tmp_path)
    shown = []

    def cell(code):
        reply = client.execute_interactive(code, timeout=60, output_hook=lambda said: shown.append(said["content"]))
        return reply["content"].get("ename")

    def interrupt():
        assert eventually(lambda: postgres.sessions("query LIKE 'COPY%'"))
        manager.interrupt_kernel()

    try:
        assert cell(f"import asyncio, shardwise; asyncio.get_running_loop(); url = {postgres.url!r}") is None
        assert cell("""shardwise.plan(url, 'SELECT 1 AS "<script>"')""") is None
        [page] = [content["data"]["text/html"] for content in shown if "data" in content]
        assert "<table>" in page
        assert "&lt;script&gt;" in page
        assert "<script>" not in page
        with concurrent.futures.ThreadPoolExecutor() as threads:
            threads.submit(interrupt)
            assert cell(f"shardwise.read(url, {SLOW!r}).to_arrow()") == "KeyboardInterrupt"
        assert eventually(lambda: not postgres.sessions(), seconds=5)
        assert cell("assert shardwise.read(url, 'SELECT 1').to_arrow().num_rows == 1") is None
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.skipif(sys.version_info < (3, 11), reason="asyncio leaves Ctrl-C alone there")
def test_ctrl_c_under_asyncio_run_stops_a_write(postgres):
    code = """import asyncio
  async def main(): shardwise.write(shardwise.read(*sys.argv[1:]), sys.argv[1], 'sdk_never')
  asyncio.run(main())"""
    with interrupted(code, lambda: postgres.sessions("query LIKE 'COPY%STDIN%'"), postgres.url, ENDLESS):
        assert postgres.sql("SELECT to_regclass('sdk_never')") == [[None]]
        assert eventually(lambda: not postgres.sessions(), seconds=5)


def test_an_event_stops_the_work_of_another_thread(postgres):
    stop = threading.Event()
    with concurrent.futures.ThreadPoolExecutor() as threads:
        reading = threads.submit(shardwise.read(postgres.url, SLOW, stop=stop).to_arrow)
        assert eventually(lambda: postgres.sessions("query LIKE 'COPY%'"))
        stop.set()
        assert isinstance(reading.exception(), concurrent.futures.CancelledError)
    assert eventually(lambda: not postgres.sessions(), seconds=5)


def test_a_stop_just_before_the_data_ends_undoes_the_write(postgres):
    stop = threading.Event()

    def batches():
        yield pa.table({"id": [1]})
        stop.set()

    with pytest.raises(concurrent.futures.CancelledError):
        shardwise.write(batches(), postgres.url, "sdk_never", stop=stop)
    assert postgres.sql("SELECT to_regclass('sdk_never')") == [[None]]
