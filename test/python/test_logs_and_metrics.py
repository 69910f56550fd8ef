import logging
import re

import pytest

import shardwise
from support import log4j_lines


@pytest.fixture(scope="module", autouse=True)
def table(postgres):
    postgres.sql("CREATE TABLE watched AS SELECT n::int8 AS id FROM generate_series(1, 1000) n")


def test_python_logs_the_plan_and_the_statements(postgres, caplog):
    with caplog.at_level(logging.DEBUG, "shardwise"):
        plan = shardwise.plan(postgres.url, "watched", session_init_statement="SET app.key = 'm4rker'")
    assert [record.message for record in caplog.records if record.levelname == "INFO"] == [str(plan)]
    assert any(record.levelname == "DEBUG" and "pg_attribute" in record.message for record in caplog.records)
    assert not re.search(f"{postgres.password}|m4rker", caplog.text)


@pytest.mark.parametrize("level", ["INFO", "DEBUG"])
def test_log4j_has_the_plan_at_info_and_the_statements_at_debug(spark, load, postgres, level):
    with log4j_lines(spark, "shardwise", level) as lines:
        load("watched").write.format("shardwise").options(**postgres.login, dbtable=f"logged_{level}").save()
    text = "\n".join(lines)
    assert "INFO Read watched from PostgreSQL" in text
    assert f"INFO Write to logged_{level}" in text
    assert len(re.findall(r"^DEBUG COPY ", text, re.MULTILINE)) == (2 if level == "DEBUG" else 0)
    assert postgres.password not in text


def items(sequence):
    return [sequence.apply(index) for index in range(sequence.size())]


def shown_metrics(spark):
    store = spark._jsparkSession.sharedState().statusStore()
    execution = store.executionsList().last()
    values = store.executionMetrics(execution.executionId())
    texts = {pair._1(): pair._2() for pair in items(values.toList())}
    return {metric.name(): texts.get(metric.accumulatorId()) for metric in items(execution.metrics())}


@pytest.mark.oldest
def test_a_read_shows_its_rows_and_bytes_in_the_ui(spark, load):
    load("watched", numPartitions=1).write.format("noop").mode("append").save()
    spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty()
    assert shown_metrics(spark)["rows fetched from the database"] == "1000"
    # A row of binary COPY has 19 bytes here.
    assert shown_metrics(spark)["bytes fetched from the database"] == "18.6 KiB"


@pytest.mark.oldest
def test_a_write_shows_them_as_its_stages_output(spark, postgres):
    spark.range(0, 1000, 1, 2).write.format("shardwise").options(**postgres.login, dbtable="measured").save()
    context = spark.sparkContext
    context._jsc.sc().listenerBus().waitUntilEmpty()
    no_quantiles = context._gateway.new_array(context._jvm.double, 0)
    stage = context._jsc.sc().statusStore().stageList(None, False, False, no_quantiles, []).head()
    # Each row has 14 bytes, and each of the two chunks 21 more.
    assert (stage.outputRecords(), stage.outputBytes()) == (1000, 14_042)
