"""What is particular to each of Python's drivers, and to shards."""

import decimal
import subprocess
from urllib.parse import urlsplit

import pyarrow as pa
import pytest

import shardwise
from servers import give_up, served
from support import ROOT, eventually, sqlite_file

NUMBERS = pa.table({"id": range(3000), "note": [f"n{number}" for number in range(3000)]})
ODD = pa.table(
    {
        "id": [1, 2],
        "raw": [b"\0\xff\\\t", None],
        "note": ["é😀 ? \\", ""],
        "ratio": [0.1 + 0.2, None],
        "price": pa.array([decimal.Decimal("-1234567890123456789.01"), None]),
    }
)


def in_order(*place, **options):
    return shardwise.read(*place, order_by="id", **options).to_arrow().to_pydict()


def test_rows_go_straight_to_and_from_a_coordinators_shards(cluster):
    url = cluster.coordinator.url
    cluster.reset_statistics()
    shardwise.write(NUMBERS, url, "sdk_sharded", shard=["id"])
    shardwise.write(pa.table({"id": [5], "note": ["new"]}), url, "sdk_sharded", mode="append", upsert="id")
    assert in_order(url, "sdk_sharded", offset=4, limit=2) == {"id": [4, 5], "note": ["n4", "new"]}
    assert in_order(url, "sdk_sharded", mfpi=2)["id"] == list(range(3000))
    assert cluster.statements_on_shards("coordinator") == [0, 0, 0]
    # The server looks for each key on the shard that its own hash picks.
    for key in range(20):
        assert cluster.coordinator.sql(f"SELECT id FROM sdk_sharded WHERE id = {key}") == [[key]]


def test_a_list_of_shards_holds_the_rows_where_node_puts_them(tmp_path):
    ours, nodes = ([f"sqlite:{tmp_path}/{host}{place}.db" for place in range(3)] for host in ("python", "node"))
    source = f"sqlite:{tmp_path}/source.db"
    shardwise.write(NUMBERS, source, "t")
    shardwise.write(NUMBERS, table="t", shards=ours, shard="id")
    options = ["-O", f"shards={' '.join(nodes)}", "-O", "shard=id"]
    subprocess.run(["node", ROOT / "dist/cli/main.js", "copy", source, "t", nodes[0], "t", *options], check=True)
    assert [in_order(url, "t") for url in ours] == [in_order(url, "t") for url in nodes]
    assert in_order(table="t", shards=ours) == NUMBERS.to_pydict()


def test_partitions_share_a_snapshot(postgres):
    postgres.sql("CREATE TABLE sdk_moving AS SELECT generate_series(1, 200000) AS id")
    batches = iter(shardwise.read(postgres.url, "sdk_moving", num_partitions=40, batch_bytes=4000))
    first = next(batches)
    postgres.sql("DELETE FROM sdk_moving")
    assert first.num_rows + sum(batch.num_rows for batch in batches) == 200_000


def test_pgbouncer_in_transaction_mode(postgres):
    with served("pgbouncer", postgres.url) as pooler:
        shardwise.write(NUMBERS, pooler["url"], "sdk_pooled")
        assert in_order(pooler["url"], "sdk_pooled") == NUMBERS.to_pydict()


def test_sqlite_text_that_is_not_utf8_is_named(tmp_path):
    url = sqlite_file(tmp_path / "a.db", "CREATE TABLE t (note TEXT); INSERT INTO t VALUES (CAST(x'ff' AS TEXT))")
    with pytest.raises(shardwise.DataError, match=r"^VALUE_UNREPRESENTABLE: .*note"):
        shardwise.read(url, "t").to_arrow()


@pytest.fixture(scope="module")
def mariadb():
    import pymysql

    with served("mariadb") as server:
        url = urlsplit(server["url"])
        login = {"host": url.hostname, "port": url.port, "user": url.username, "password": url.password}
        with pymysql.connect(**login, database="test", autocommit=True) as connection:
            cursor = connection.cursor()
            yield server["url"], lambda sql: (cursor.execute(sql), cursor.fetchall())[1]


@pytest.mark.parametrize("loads_files", [0, 1])
def test_mariadb_takes_rows_with_and_without_load_data(mariadb, loads_files):
    url, sql = mariadb
    sql(f"SET GLOBAL local_infile = {loads_files}")
    shardwise.write(ODD, url, f"odd{loads_files}")
    assert in_order(url, f"SELECT * FROM odd{loads_files} WHERE note <> '?'") == ODD.to_pydict()


def test_mariadb_stops_a_statement_that_is_computing(mariadb):
    url, sql = mariadb
    query = "SELECT seq, SLEEP(60 * (seq = 100000)) AS slept FROM seq_1_to_100000"
    sleeping = "SELECT id FROM information_schema.processlist WHERE state = 'User sleep'"
    for _ in shardwise.read(url, query, batch_bytes=1_000_000):
        assert eventually(lambda: sql(sleeping))
        break
    assert eventually(lambda: not sql(sleeping), seconds=3)
    with pytest.raises(shardwise.ServerConnectionError, match=r"^LOGIN_FAILED"):
        shardwise.plan(url.replace("password@", "wrong@"), "t")


@pytest.fixture
def odbc():
    drivers = subprocess.getoutput("odbcinst -q -d")
    if "PostgreSQL Unicode" not in drivers or "SQLite3" not in drivers:
        give_up("ODBC", "apt-get install odbcinst odbc-postgresql libsqliteodbc")


def odbc_url(url, driver):
    parts = urlsplit(url)
    server = f"Server={parts.hostname};Port={parts.port};Database={parts.path[1:]}"
    return f"odbc:Driver={{{driver}}};{server};UID={parts.username};PWD={parts.password}"


@pytest.mark.usefixtures("odbc")
def test_a_value_too_long_for_odbc_is_refused_with_the_way_out(postgres):
    url, query = odbc_url(postgres.url, "PostgreSQL Unicode"), "SELECT repeat('x', 5000000) AS long"
    with pytest.raises(shardwise.DataError, match=r"^LIMIT_EXCEEDED: .*odbcValueBytes"):
        shardwise.read(url, query).to_arrow()
    assert shardwise.read(url, query, odbc_value_bytes=6_000_000).to_arrow()["long"].to_pylist() == ["x" * 5_000_000]
    assert eventually(lambda: not postgres.sql("SELECT 1 FROM pg_stat_activity WHERE state LIKE 'idle in%'"))


@pytest.mark.usefixtures("odbc")
def test_odbc_to_a_database_that_is_not_recognised(tmp_path):
    native = sqlite_file(tmp_path / "a.db", "")
    url = f"odbc:Driver={{SQLite3}};Database={tmp_path}/a.db"
    shardwise.write(NUMBERS, url, "t")
    shardwise.write(pa.table({"id": [0], "note": ["é"]}), url, "t", mode="append", upsert=["id"])
    assert in_order(url, "t", limit=2) == in_order(native, "t", limit=2) == {"id": [0, 1], "note": ["é", "n1"]}
    with pytest.raises(shardwise.InputError, match=r"^OPTION_UNSUPPORTED: .*raw.* is binary"):
        shardwise.write(ODD.select(["id", "raw"]), url, "binary_table")
    assert shardwise.read(native, "SELECT name FROM sqlite_master").to_arrow()["name"].to_pylist() == ["t"]


def test_kinetica_takes_rows_at_its_workers_and_never_twice(kinetica):
    options = {**kinetica.properties, "table": "sdk_rows", "ingester.batch_size": 500, "ingester.multi_head": True}
    kinetica.requests([{"on": "^/show/table", "status": 503}, {"on": "^/show/table", "losesReply": True}])
    shardwise.write(NUMBERS, **options)
    assert len({request["rank"] for request in kinetica.inserts()}) > 1
    assert in_order(**options) == NUMBERS.to_pydict()

    kinetica.requests([{"on": "^/insert/records", "losesReply": True}])
    with pytest.raises(shardwise.ServerConnectionError, match=r"^CONNECTION_LOST: .*Nothing was written"):
        shardwise.write(NUMBERS, mode="append", **options)
    assert kinetica.rows("SELECT count(*) FROM sdk_rows") == [[3000]]


def test_kinetica_with_a_trust_store_and_a_client_key():
    with served("kinetica-tls") as server:
        options = {"url": server["url"], "table": "t", **server["login"], **server["stores"], "database.retry_count": 0}
        shardwise.write(NUMBERS, **options, **{"ingester.multi_head": True})
        assert in_order(**options) == NUMBERS.to_pydict()
        for wrong, words in [
            ({"ssl.truststore_password": "not-it"}, "trust store .* password is wrong"),
            ({"ssl.keystore_password": "not-it"}, "key store"),
            ({"ssl.truststore_jks": ""}, "certificate"),
            ({"ssl.keystore_p12": ""}, "ssl.keystore_p12"),
            ({"url": server["url"].replace("127.0.0.1", "localhost")}, "certificate"),
        ]:
            with pytest.raises(shardwise.ServerConnectionError, match=f"^TLS_FAILED: .*{words}"):
                shardwise.plan(**{**options, **wrong})
