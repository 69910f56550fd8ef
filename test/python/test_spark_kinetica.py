"""Spark and the stand-in for Kinetica. What the vendor's client reads there is the reference."""

import pytest
from pyspark.sql import functions

from loader import run_job
from servers import served
from support import explained, log4j_lines

FORMAT = "com.kinetica.spark"


def save(frame, properties, table, more=None):
    frame.write.format(FORMAT).options(**{**properties, "table.name": table, **(more or {})}).save()


def load(spark, properties, table, more=None):
    return spark.read.format(FORMAT).options(**{**properties, "table.name": table, **(more or {})}).load()


def ids(kinetica, table):
    return sorted(id for (id,) in kinetica.rows(f"SELECT id FROM {table}"))


def test_ingest_and_egress(spark, kinetica):
    columns = ["id", "concat('n', id % 7) AS name", "id % 2 = 0 AS even", "timestamp_micros(id * 1500) AS moment"]
    frame = spark.range(1000, numPartitions=2).selectExpr(*columns)
    tuning = {"ingester.multi_head": "true", "ingester.use_snappy": "true", "ingester.batch_size": "100"}
    kinetica.requests()
    with log4j_lines(spark, "shardwise", "WARN") as warnings:
        save(frame, kinetica.properties, "shop.events", {"table.create": "true", **tuning})
    assert {insert["rank"] for insert in kinetica.inserts()} == {1, 3, 4}
    assert [line for line in warnings if "milliseconds" in line] == [
        'WARN Column "moment" of shop.events keeps milliseconds, so finer digits were dropped.'
    ]
    assert kinetica.rows("SELECT * FROM shop.events WHERE id = 3") == [[3, "n3", 0, 4]]

    back = load(spark, kinetica.properties, "shop.events", {"egress.batch_size": "64"})
    assert back.dtypes == [("id", "smallint"), ("name", "string"), ("even", "tinyint"), ("moment", "timestamp")]
    assert (back.rdd.getNumPartitions(), back.count()) == (4, 1000)
    assert sorted(row.id for row in back.collect()) == list(range(1000))
    some = back.where("id >= 990 AND name = 'n3'").select("id", functions.unix_millis("moment"))
    assert sorted(tuple(row) for row in some.collect()) == [(990, 1485), (997, 1495)]
    requests = kinetica.requests()
    assert any('"id" >= 990' in request["subject"] for request in requests)
    assert any(request["path"] == "/clear/table" for request in requests)
    assert kinetica.properties["database.password"] not in explained(some)


def test_a_task_that_is_run_again_adds_no_row_twice(spark, kinetica):
    kinetica.sql("CREATE TABLE retried (id BIGINT)")
    frame = spark.range(600, numPartitions=2)
    lost_reply = [{"on": "/insert", "after": 3, "losesReply": True}]
    kinetica.requests(lost_reply)
    save(frame, kinetica.properties, "retried", {"ingester.batch_size": "50"})
    assert sum(len(insert["records"]) for insert in kinetica.inserts()) > 600
    assert ids(kinetica, "retried") == list(range(600))

    kinetica.sql("TRUNCATE TABLE retried")
    kinetica.requests(lost_reply)
    with pytest.raises(Exception, match="TASK_RETRIED"):
        save(frame, kinetica.properties, "retried", {"ingester.batch_size": "50", "atomic": "false"})
    left = ids(kinetica, "retried")
    assert len(left) == len(set(left)) >= 50


def test_failures_have_their_codes_and_a_page_is_asked_for_again(spark, kinetica):
    kinetica.sql("CREATE TABLE fragile (id BIGINT)")
    kinetica.sql("INSERT INTO fragile VALUES (1)")
    kinetica.requests([{"on": 'SELECT "id"', "losesReply": True}, {"on": "/show/table", "status": 503}])
    assert load(spark, kinetica.properties, "fragile").collect()[0].id == 1
    for table, more, code in [
        ("absent", {}, "TABLE_NOT_FOUND"),
        ("fragile", {"database.password": "x"}, "LOGIN_FAILED"),
    ]:
        with pytest.raises(Exception, match=code):
            load(spark, kinetica.properties, table, more)


def test_a_job_of_the_loader_creates_its_table_from_a_template(spark, kinetica, tmp_path):
    kinetica.sql("CREATE SCHEMA trips_template")
    kinetica.sql("CREATE TABLE trips_template.t_1 (id BIGINT, code VARCHAR(4), PRIMARY KEY (id))")
    (tmp_path / "data.csv").write_text("id,code,spare\n1,007,x\n2,ab,y\n")
    properties = {
        **kinetica.properties,
        "table.name": "trips.t",
        "table.use_templates": "true",
        "table.update_on_existing_pk": "true",
        "ingester.multi_head": "true",
        "source.data_path": "data.csv",
        "source.data_format": "csv",
        "source.csv_header": "true",
    }
    job = tmp_path / "job.properties"
    job.write_text("".join(f"{name} = {value}\n" for name, value in properties.items()), encoding="utf-8")
    for _ in range(2):
        ending = run_job(spark, job)
        assert ending.status == 0, ending.errors
    assert sorted(kinetica.rows("SELECT * FROM trips.t")) == [[1, "007"], [2, "ab"]]


def test_tls_with_a_trust_store_and_a_client_key(spark):
    with served("kinetica-tls") as server:
        properties = {"database.url": server["url"], "database.retry_count": "0", **server["login"], **server["stores"]}
        save(spark.range(9), properties, "safe", {"table.create": "true", "ingester.multi_head": "true"})
        assert load(spark, properties, "safe").count() == 9

        untrusted = {"ssl.truststore_jks": ""}
        misnamed = {"database.url": server["url"].replace("127.0.0.1", "localhost")}
        for more in [untrusted, misnamed, {"ssl.keystore_password": "wrong"}, {"ssl.truststore_password": "wrong"}]:
            with pytest.raises(Exception, match="TLS_FAILED"):
                load(spark, properties, "safe", more)
        assert load(spark, properties, "safe", {**untrusted, **misnamed, "ssl.bypass_cert_check": "true"}).columns == [
            "id"
        ]
