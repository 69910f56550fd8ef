"""A real standalone Spark on loopback, with one worker at the address of each shard."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from spark_jvm import SPARK_HOME, archive_classes, jvm_options, spark_environment
from support import eventually

MASTER_HOST = "127.0.0.1"
WORKER_HOSTS = ["127.0.0.2", "127.0.0.3", "127.0.0.4"]

EXECUTOR_MEMORY = "512m"
START_SECONDS = 120
SCRIPT_SECONDS = 600
SHOWN_LOG_LENGTH = 8000


@contextlib.contextmanager
def _process_group(command: Sequence[Any], **options: Any) -> Iterator[subprocess.Popen]:
    """Ends the process with all that it started: a worker's executor, or a script's JVM."""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


class _Daemon:
    def __init__(self, process: subprocess.Popen, log: Path) -> None:
        self._process = process
        self._log = log

    def wait_for(self, pattern: str) -> re.Match[str]:
        def logged() -> re.Match[str] | None:
            return re.search(pattern, self._log.read_text(errors="replace"))

        eventually(lambda: logged() or self._process.poll() is not None, START_SECONDS)
        found = logged()
        if not found:
            raise RuntimeError(f"Spark did not start:\n{self._log.read_text(errors='replace')}")
        return found


@contextlib.contextmanager
def _daemon(folder: Path, host: str, class_name: str, arguments: Sequence[str] = ()) -> Iterator[_Daemon]:
    home = folder / host
    home.mkdir(parents=True, exist_ok=True)
    environment = {
        **spark_environment(host),
        "SPARK_DAEMON_MEMORY": "256m",
        "SPARK_DAEMON_JAVA_OPTS": f"{jvm_options()} -Dspark.master.rest.enabled=false",
        "SPARK_LOCAL_DIRS": str(home / "local"),
        "SPARK_WORKER_DIR": str(home / "work"),
    }
    address = ["--host", host, "--port", "0", "--webui-port", "0"]
    command = [SPARK_HOME / "bin" / "spark-class", f"org.apache.spark.deploy.{class_name}", *address, *arguments]
    log = home / "daemon.log"
    with (
        log.open("w") as output,
        _process_group(command, cwd=home, env=environment, stdout=output, stderr=output) as process,
    ):
        yield _Daemon(process, log)


@contextlib.contextmanager
def standalone_cluster(folder: Path | str) -> Iterator[str]:
    """Yields the master's URL. Each address gets a folder in `folder`, with its logs."""
    folder = Path(folder).resolve()
    archive_classes()
    with contextlib.ExitStack() as running:
        # A worker that finds no master waits for several seconds, so the master goes first.
        master = running.enter_context(_daemon(folder, MASTER_HOST, "master.Master"))
        url = master.wait_for(r"Starting Spark master at (spark://\S+)\s")[1]
        arguments = ["--cores", "1", "--memory", EXECUTOR_MEMORY, url]
        workers = [running.enter_context(_daemon(folder, host, "worker.Worker", arguments)) for host in WORKER_HOSTS]
        for worker in workers:
            worker.wait_for("Successfully registered with master")
        yield url


def run_on_cluster(master: str, script_path: Path | str, arguments: Sequence[str] = ()) -> Any:
    """Runs `script_path master *arguments`, and gives the JSON on the last line that it prints."""
    environment = spark_environment(MASTER_HOST)
    environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(Path(__file__).parent), os.getenv("PYTHONPATH")]))
    command = [sys.executable, script_path, master, *arguments]
    with _process_group(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as script:
        printed, log = script.communicate(timeout=SCRIPT_SECONDS)
    if script.returncode != 0 or not printed.strip():
        raise RuntimeError(f"{script_path} gave no result (status {script.returncode}):\n{log[-SHOWN_LOG_LENGTH:]}")
    return json.loads(printed.strip().splitlines()[-1])


def cluster_session(master: str) -> SparkSession:
    """For a script of `run_on_cluster`. It returns when each worker's executor can take tasks."""
    spark = (
        SparkSession.builder.master(master)
        .config("spark.driver.host", MASTER_HOST)
        .config("spark.driver.extraJavaOptions", jvm_options())
        .config("spark.executor.extraJavaOptions", jvm_options())
        .config("spark.executor.memory", EXECUTOR_MEMORY)
        # A task waits for the host that it prefers, however busy that is.
        .config("spark.locality.wait", f"{SCRIPT_SECONDS}s")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        # The status store then has each task as soon as it ends.
        .config("spark.ui.liveUpdate.period", "0")
        .getOrCreate()
    )
    context = spark.sparkContext._jsc.sc()
    # An executor's block manager registers after the executor does, and the driver has one too.
    if not eventually(lambda: context.getExecutorMemoryStatus().size() > len(WORKER_HOSTS), START_SECONDS):
        spark.stop()
        raise RuntimeError("Not every executor registered. Their logs are in the cluster's folder.")
    return spark


def _items(sequence: Any) -> list[Any]:
    return [sequence.apply(index) for index in range(sequence.size())]


def finished_tasks(spark: SparkSession) -> list[dict[str, Any]]:
    """The `stage`, `index`, `host` and `locality` of each task that has succeeded, by stage and index."""
    context = spark.sparkContext._jsc.sc()
    context.listenerBus().waitUntilEmpty()
    store = context.statusStore()
    gateway = spark.sparkContext._gateway
    no_quantiles = gateway.new_array(gateway.jvm.double, 0)
    tasks = [
        {"stage": stage.stageId(), "index": task.index(), "host": task.host(), "locality": task.taskLocality()}
        for stage in _items(store.stageList(None, False, False, no_quantiles, []))
        for task in _items(store.taskList(stage.stageId(), stage.attemptId(), 2**31 - 1))
        if task.status() == "SUCCESS"
    ]
    return sorted(tasks, key=lambda task: (task["stage"], task["index"]))
