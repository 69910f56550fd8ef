"""Logins by keytab, with a real KDC and a server that takes no password from the role."""

import shutil

import pytest
from pyspark.errors import PySparkException

from servers import served
from support import Postgres, eventually, sqlite_file

ROWS = 400
CONFIGURATION_PROPERTY = "java.security.krb5.conf"


@pytest.fixture(scope="module")
def realm(spark):
    with served("kerberos") as description:
        spark._jvm.System.setProperty(CONFIGURATION_PROPERTY, description["configuration"])
        yield description
        spark._jvm.System.clearProperty(CONFIGURATION_PROPERTY)


@pytest.fixture(scope="module")
def server(realm):
    server = Postgres(realm["url"])
    server.sql(f"""
        CREATE ROLE ann LOGIN;
        CREATE TABLE guarded AS SELECT generate_series(1, {ROWS}) AS id;
        GRANT SELECT ON guarded TO ann;
        GRANT CREATE ON SCHEMA public TO ann""")
    return server


@pytest.fixture
def login(realm, server):
    key = {"keytab": realm["keytab"], "principal": realm["principal"], "refreshKrb5Config": True}
    yield {"url": server.login["url"], "user": "ann", **key}
    assert eventually(lambda: not server.sessions())


def load(spark, login, format="shardwise", **options):
    return spark.read.format(format).options(**{**login, "dbtable": "guarded", **options}).load()


def ids(frame):
    return sorted(row.id for row in frame.collect())


def test_a_parallel_read_has_the_rows_that_jdbc_reads(spark, login):
    frame = load(spark, login, numPartitions=4)
    assert frame.rdd.getNumPartitions() == 4
    assert ids(frame) == ids(load(spark, login, "jdbc")) == list(range(1, ROWS + 1))


def test_a_write_is_made_as_the_principal(spark, login, server):
    spark.range(0, ROWS, 1, 2).write.format("shardwise").options(**login, dbtable="written").save()
    assert server.sql("SELECT count(DISTINCT id), count(*) FROM written") == [[ROWS, ROWS]]
    assert server.sql("SELECT tableowner FROM pg_tables WHERE tablename = 'written'") == [["ann"]]


def test_a_keytab_without_a_directory_is_found_among_the_shipped_files(spark, login, tmp_path):
    spark.sparkContext.addFile(str(shutil.copy(login["keytab"], tmp_path / "shipped.keytab")))
    assert ids(load(spark, login, keytab="shipped.keytab", numPartitions=2)) == list(range(1, ROWS + 1))


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"principal": "nobody@SHARDWISE.TEST"}, "as nobody@SHARDWISE.TEST with the keytab"),
        ({"keytab": "/missing/ann.keytab"}, "/missing/ann.keytab cannot be read"),
        ({"keytab": "unshipped.keytab"}, "unshipped.keytab is not among the files that Spark has shipped"),
        ({"user": "bob"}, 'user "bob"'),
    ],
    ids=["wrong principal", "missing keytab", "unshipped keytab", "another user"],
)
def test_a_login_that_fails_names_what_is_wrong(spark, login, options, named):
    # No ticket of an earlier login may stand in for the bad one.
    load(spark, login)
    with pytest.raises(PySparkException, match=r"^LOGIN_FAILED: ") as raised:
        load(spark, login, **options)
    assert named in str(raised.value)
    assert "\n" not in str(raised.value)


def test_sqlite_takes_no_keytab(spark, tmp_path):
    url = sqlite_file(tmp_path / "local.db", "CREATE TABLE guarded (id INTEGER)")
    with pytest.raises(PySparkException, match=r"^OPTION_UNSUPPORTED: .*keytab"):
        load(spark, {"url": url, "keytab": "ann.keytab", "principal": "ann"})
