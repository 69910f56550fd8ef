import os
import sys
import zipfile
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import shardwise.spark
from connection_provider import compile_provider
from servers import served
from sharded import Cluster
from spark_jvm import QUICK_JVM
from stand_in import StandIn
from support import Postgres


@pytest.fixture(scope="session")
def postgres():
    with served("postgres") as server:
        yield Postgres(server["url"])


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    """A real Spark in a zone with summer time, with a user's copies of both drivers and a connection provider."""
    folder = tmp_path_factory.mktemp("spark")
    os.environ["PYSPARK_PYTHON"] = sys.executable
    with zipfile.ZipFile(shardwise.spark.jar_path()) as jar:
        drivers = [jar.extract(f"shardwise/drivers/{name}.jar", folder) for name in ("postgresql", "sqlite")]
    session = (
        # Each task gets a second attempt, as on a cluster.
        SparkSession.builder.master("local[2,2]")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.extraClassPath", os.pathsep.join([*drivers, compile_provider(folder / "provider")]))
        .config("spark.driver.extraJavaOptions", f"-Duser.timezone=America/New_York {QUICK_JVM}")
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
    with served("cluster") as servers:
        yield Cluster(servers)


@pytest.fixture(scope="session")
def kinetica():
    with served("kinetica") as server:
        yield StandIn(server)
