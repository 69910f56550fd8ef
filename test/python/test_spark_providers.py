"""A user's own JdbcConnectionProvider, which alone knows the password."""

import pytest
from pyspark.errors import PySparkException

from support import eventually

ROWS = 4000


@pytest.fixture(scope="module", autouse=True)
def table(postgres):
    # Each half is more than the driver's public interface hands over at once.
    postgres.sql(
        f"CREATE TABLE vaulted AS SELECT n AS id, repeat('x', 100) || n AS note FROM generate_series(1, {ROWS}) n"
    )


@pytest.fixture
def login(postgres, tmp_path):
    vault = tmp_path / "vault"
    vault.write_text(postgres.password)
    yield {"url": postgres.login["url"], "user": "postgres", "connectionProvider": "vault", "vaultFile": str(vault)}
    assert eventually(lambda: not postgres.sessions())


@pytest.fixture(params=[{}, {"vaultUsesDriverManager": "true"}], ids=["given driver", "own driver"])
def either_login(request, login):
    return {**login, **request.param}


def load(spark, login, **options):
    return spark.read.format("shardwise").options(**{**login, "dbtable": "vaulted", **options}).load()


def used_the_class_paths_driver(spark):
    return spark._jvm.example.VaultProvider.latestLoader.equals(spark._jvm.ClassLoader.getSystemClassLoader())


@pytest.mark.oldest
def test_it_logs_in_for_a_read_and_a_write(spark, postgres, either_login):
    postgres.sql("DROP TABLE IF EXISTS vaulted_copy")
    frame = load(spark, either_login, numPartitions=2)
    expected = postgres.sql("SELECT * FROM vaulted ORDER BY id")
    assert sorted(map(list, frame.collect())) == expected
    frame.write.format("shardwise").options(**either_login, dbtable="vaulted_copy").save()
    assert postgres.sql("SELECT * FROM vaulted_copy ORDER BY id") == expected
    assert used_the_class_paths_driver(spark) == ("vaultUsesDriverManager" in either_login)


def test_a_read_can_be_empty_stop_early_or_fail_midway(spark, either_login):
    assert load(spark, either_login).where("id < 0").collect() == []
    assert len(load(spark, either_login, batchBytes=1000, pushDownLimit=False).take(3)) == 3
    with pytest.raises(PySparkException, match=r"^QUERY_FAILED: .*division by zero"):
        load(spark, either_login, dbtable=f"SELECT note, 1 / (id - {ROWS}) AS ratio FROM vaulted").collect()


def test_it_finds_its_options_in_any_letter_case(spark, login):
    login["VAULTFILE"] = login.pop("vaultFile")
    assert load(spark, login).count() == ROWS


def test_its_own_failure_is_a_failed_login_with_its_reason(spark, login):
    with pytest.raises(PySparkException, match=r"^LOGIN_FAILED: .*the vault could not log in: /missing/vault"):
        load(spark, login, vaultFile="/missing/vault")


def test_a_failure_of_the_driver_keeps_its_code_when_the_provider_wraps_it(spark, login):
    with pytest.raises(PySparkException, match=r"^DATABASE_NOT_FOUND: .*the vault could not log in"):
        load(spark, login, url=f"{login['url']}_missing")


def test_an_unknown_name_gets_those_that_are_possible(spark, login):
    with pytest.raises(PySparkException, match=r'^OPTION_INVALID: connectionProvider is "valut"') as raised:
        load(spark, login, connectionProvider="valut")
    assert sorted(str(raised.value).rstrip(".").rpartition(": ")[2].split(", ")) == ["basic", "vault"]


def test_a_name_is_needed_when_two_providers_can_log_in(spark, login):
    del login["connectionProvider"]
    with pytest.raises(PySparkException, match=r"^OPTION_INVALID: connectionProvider is needed"):
        load(spark, login)
