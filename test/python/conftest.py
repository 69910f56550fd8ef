import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import shardwise.spark
from sharded import Cluster
from support import ROOT, SHORT_LIVED_JVM, Postgres


@pytest.fixture(scope="session")
def postgres():
    command = ["node", "--import", "tsx", "test/servers/serve.ts"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        yield Postgres(server.stdout.readline().strip())


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """A real Spark, with a user's own copies of both drivers on its class path, in a zone with summer time."""
    folder = tmp_path_factory.mktemp("spark")
    os.environ["PYSPARK_PYTHON"] = sys.executable
    with zipfile.ZipFile(shardwise.spark.jar_path()) as jar:
        drivers = [jar.extract(f"shardwise/drivers/{name}.jar", folder) for name in ("postgresql", "sqlite")]
    session = (
        # Each task gets a second attempt, as on a cluster.
        SparkSession.builder.master("local[2,2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.extraClassPath", os.pathsep.join(drivers))
        .config("spark.driver.extraJavaOptions", f"-Duser.timezone=America/New_York {SHORT_LIVED_JVM}")
        .config("spark.sql.warehouse.dir", str(Path(folder, "warehouse")))
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.shardwise.snapshotIdleSeconds", "3")
        # This would tell the JVM of each call's place in Python.
        .config("spark.python.sql.dataFrameDebugging.enabled", "false")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )
    shardwise.spark.install(session)
    yield session
    session.stop()


@pytest.fixture
def load(spark, postgres):
    def load(table, format="shardwise", **options):
        return spark.read.format(format).options(**{**postgres.login, "dbtable": table, **options}).load()

    return load


@pytest.fixture(scope="session")
def cluster():
    command = ["node", "--import", "tsx", "test/servers/serve.ts", "cluster"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as servers:
        yield Cluster(servers.stdout.readline())
