"""A password shows nowhere, in whichever form it is given and whether it is right or wrong."""

import logging
import traceback

import pytest
from pyspark.errors import PySparkException

import shardwise
from shardwise.spark import Address
from support import eventually, explained, log4j_lines, settings

MARKER = "m4rker"
RIGHT_PASSWORD = f"right-{MARKER}"
WRONG_PASSWORD = f"wrong-{MARKER}"
USER = "discreet"

OPTION_FORMS = {
    "URL login": lambda url, password: {"url": url.replace("//", f"//{USER}:{password}@")},
    "URL parameter": lambda url, password: {"url": f"{url}?user={USER}&password={password}"},
    "option": lambda url, password: {"url": url, "user": USER, "password": password},
    "option in mixed case": lambda url, password: {"url": url, "user": USER, "PassWord": password},
}
SETTING_FORMS = ["spark.shardwise", "spark.iris.master"]


@pytest.fixture(scope="module")
def url(postgres):
    postgres.sql(f"""
        CREATE ROLE {USER} LOGIN SUPERUSER PASSWORD '{RIGHT_PASSWORD}';
        CREATE TABLE confided AS SELECT generate_series(1, 9) AS id""")
    yield postgres.login["url"]
    assert eventually(lambda: not postgres.sessions())


def with_causes(error):
    return "".join(traceback.format_exception(error)) + repr(error) + repr(vars(error))


def lines_with_marker(texts):
    return [line for text in texts for line in text.splitlines() if MARKER in line]


@pytest.mark.parametrize("form", OPTION_FORMS)
def test_python_shows_no_password(url, caplog, form):
    with caplog.at_level(logging.DEBUG):
        plan = shardwise.plan(table="confided", **OPTION_FORMS[form](url, RIGHT_PASSWORD))
        with pytest.raises(shardwise.ShardwiseError, match=r"^LOGIN_FAILED") as raised:
            shardwise.plan(table="confided", **OPTION_FORMS[form](url, WRONG_PASSWORD))
    assert "Read confided" in caplog.text
    shown = [with_causes(raised.value), caplog.text, str(plan), repr(plan), repr(plan.to_dict())]
    assert lines_with_marker(shown) == []


class SparkLogin:
    """One form of giving the password to a reader or a writer."""

    def __init__(self, form, url, password):
        self._options = OPTION_FORMS[form](url, password) if form in OPTION_FORMS else {}
        self._address = Address(url, USER, password) if form == "Address" else None
        values = {"url": url, "user": USER, "password": password} if form in SETTING_FORMS else {}
        self.settings = {f"{form}.{name}": value for name, value in values.items()}

    def given_to(self, reader_or_writer, table):
        prepared = reader_or_writer.format("shardwise").options(**self._options, dbtable=table)
        return prepared.address(self._address) if self._address else prepared


def shown_by_failures(spark, login):
    with settings(spark, login.settings):
        with pytest.raises(PySparkException, match=r"^LOGIN_FAILED") as read:
            login.given_to(spark.read, "confided").load()
        with pytest.raises(PySparkException, match=r"^LOGIN_FAILED") as write:
            login.given_to(spark.range(1).write, "refused").save()
    return [with_causes(raised.value) + raised.value._stackTrace for raised in (read, write)]


def shown_by_a_copy(spark, login):
    with settings(spark, login.settings):
        frame = login.given_to(spark.read, "confided").load()
        login.given_to(frame.write, "confided_copy").mode("append").save()
        plans = [explained(frame, "extended"), explained(frame, "formatted"), frame.rdd.toDebugString().decode()]
    return [repr(frame), *plans, shown_in_the_ui(spark)]


def shown_in_the_ui(spark):
    spark.sparkContext._jsc.sc().listenerBus().waitUntilEmpty()
    execution = spark._jsparkSession.sharedState().statusStore().executionsList().last()
    assert "confided" in execution.physicalPlanDescription()
    return execution.physicalPlanDescription() + execution.modifiedConfigs().toString()


@pytest.mark.parametrize("form", [*OPTION_FORMS, *SETTING_FORMS, "Address"])
def test_spark_shows_no_password(spark, url, form):
    with log4j_lines(spark, "", "DEBUG") as logged:
        failures = shown_by_failures(spark, SparkLogin(form, url, WRONG_PASSWORD))
        plans = shown_by_a_copy(spark, SparkLogin(form, url, RIGHT_PASSWORD))
    assert any(line.startswith("DEBUG COPY") for line in logged)
    assert lines_with_marker([*failures, *plans, *logged]) == []
