"""The vendor's real JDBC driver, as far as it goes without a server."""

import contextlib
import socket
import threading

import pytest
from pyspark.errors import PySparkException

from shardwise._core import Core
from shardwise.spark._jars import add_to_driver
from support import IRIS_DRIVER


@pytest.fixture(scope="module")
def driver(spark):
    with pytest.raises(PySparkException, match=r"^DRIVER_MISSING: .*com.intersystems:intersystems-jdbc"):
        spark.read.address("IRIS://db/USER").iris("t")
    add_to_driver(spark, str(IRIS_DRIVER))
    return spark._jvm.com.intersystems.jdbc.IRISDriver()


def candidate_for(url, **options):
    request = {"host": {"kind": "spark"}, "options": {"url": url, "dbtable": "t", **options}}
    endpoint = Core().call("plan", request=request, answers=[])["questions"][0]["endpoint"]
    return Core().call("connection", request=request, endpoint=endpoint)["candidates"][0]


@pytest.mark.parametrize(
    ("url", "address"),
    [
        ("IRIS://db:51773/SALES", ("db", 51773, "SALES", 0)),
        ("iris://ann:secret@db/%SYS", ("db", 1972, "%SYS", 0)),
        ("jdbc:IRIS://[::1]:1972?username=ann&password=secret", ("::1", 1972, "USER", 0)),
        ("jdbc:IRIS://db:443/USER/:::true", ("db", 443, "USER", 10)),
    ],
)
def test_it_accepts_our_urls_and_reads_them_as_meant(spark, driver, url, address):
    ours = candidate_for(url)["url"]
    assert driver.acceptsURL(ours)
    source = spark._jvm.com.intersystems.jdbc.IRISDataSource()
    source.setURL(ours)
    source.setSharedMemory(False)
    read = (
        source.getServerName(),
        source.getPortNumber(),
        source.getDatabaseName(),
        source.getConnectionSecurityLevel(),
    )
    assert read == address


def test_it_has_the_properties_that_we_set(driver):
    candidate = candidate_for("IRIS://ann:secret@db/USER", ssl=True)
    assert candidate["className"] == driver.getClass().getName()
    known = {info.getClass().getField("name").get(info) for info in driver.getPropertyInfo(candidate["url"], None)}
    assert len(candidate["properties"]) == 3
    assert {*candidate["properties"], "autobalance"} <= known


def test_a_server_that_hangs_up_is_a_coded_error(spark, driver):
    with socket.create_server(("127.0.0.1", 0)) as server:
        greeted = []

        def hang_up():
            with contextlib.closing(server.accept()[0]) as client:
                greeted.append(client.recv(64))

        threading.Thread(target=hang_up, daemon=True).start()
        url = f"IRIS://127.0.0.1:{server.getsockname()[1]}/USER"
        with pytest.raises(PySparkException, match=r"^CONNECTION_FAILED: .*Communication link failure") as raised:
            spark.read.address(url, "ann", "m4rker").option("SharedMemory", False).iris("t")
    assert greeted
    assert "m4rker" not in str(raised.value)
