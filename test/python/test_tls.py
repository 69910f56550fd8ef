"""sslmode=verify-full, on a server that takes only TLS and has its certificate from a private authority."""

import contextlib
import shutil

import pytest
from pyspark.errors import PySparkException

import shardwise
from servers import served
from support import Postgres, eventually

ROWS = 20_000


class TlsServer(Postgres):
    def __init__(self, description):
        super().__init__(description["url"])
        self.certificates = description["certificates"]
        self._shown_certificate = description["shownCertificate"]

    def trusting(self, authority="authority"):
        return {**self.login, "sslmode": "verify-full", "sslrootcert": self.certificates[authority]}

    @contextlib.contextmanager
    def showing(self, certificate):
        self._show(certificate)
        try:
            yield
        finally:
            self._show("rightName")

    def _show(self, certificate):
        shutil.copyfile(self.certificates[certificate], self._shown_certificate)
        loaded = self.sql("SELECT pg_conf_load_time()")
        self.sql("SELECT pg_reload_conf()")
        assert eventually(lambda: self.sql("SELECT pg_conf_load_time()") != loaded)


@pytest.fixture(scope="module")
def server():
    with served("tls") as description:
        server = TlsServer(description)
        server.sql("CREATE TABLE three AS SELECT generate_series(1, 3) AS id")
        yield server


def load(spark, login, table="three", partitions=1):
    return spark.read.format("shardwise").options(**login, dbtable=table, numPartitions=partitions).load()


def test_python_plans_only_when_the_certificate_passes(server):
    assert shardwise.plan(table="three", **server.trusting()).schema[0]["name"] == "id"
    with pytest.raises(shardwise.ShardwiseError, match=r"^TLS_FAILED"):
        shardwise.plan(table="three", **server.trusting("unrelatedAuthority"))
    with server.showing("otherName"), pytest.raises(shardwise.ShardwiseError, match=r"^TLS_FAILED"):
        shardwise.plan(table="three", **server.trusting())


def test_python_writes_and_reads_in_parts(server):
    scan = shardwise.read(table="SELECT generate_series(1, 900000) AS id", **server.trusting())
    shardwise.write(scan, table="many", **server.trusting())
    ids = shardwise.read(table="many", num_partitions=3, **server.trusting()).to_arrow()["id"]
    assert sorted(ids.to_pylist()) == list(range(1, 900_001))


def test_spark_writes_and_reads_in_parts(spark, server):
    spark.range(0, ROWS, 1, 2).write.format("shardwise").options(**server.trusting(), dbtable="numbers").save()
    frame = load(spark, server.trusting(), "numbers", partitions=4)
    assert frame.rdd.getNumPartitions() == 4
    assert sorted(row.id for row in frame.collect()) == list(range(ROWS))


def test_spark_plans_only_when_the_certificate_passes(spark, server):
    with pytest.raises(PySparkException, match=r"^TLS_FAILED"):
        load(spark, server.trusting("unrelatedAuthority"))
    with server.showing("otherName"), pytest.raises(PySparkException, match=r"^TLS_FAILED"):
        load(spark, server.trusting())


@pytest.mark.parametrize("certificate", ["otherName", "otherAuthority"])
def test_a_task_checks_the_certificate_itself(spark, server, certificate):
    # An RDD is planned once. With one partition it needs no snapshot, so only its task connects.
    rows = load(spark, server.trusting())._jdf.rdd()
    assert rows.count() == 3
    with server.showing(certificate), pytest.raises(PySparkException, match=r"^TLS_FAILED: .*\(partition 1\)"):
        rows.count()
