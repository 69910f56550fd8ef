import json
import subprocess
import traceback

import pytest

import shardwise
from support import ROOT, eventually, sqlite_file


def node_plan(url, source):
    command = ["node", ROOT / "dist/cli/main.js", "plan", url, source, "--partitions", "3", "--json"]
    return json.loads(subprocess.check_output(command))


@pytest.mark.parametrize("source", ["planned", "SELECT id, price, price * 2 FROM planned WHERE note <> ':name ? %s'"])
def test_a_live_plan_is_the_one_that_node_makes(postgres, tmp_path, source):
    script = """
        DROP TABLE IF EXISTS planned;
        CREATE TABLE planned (id integer, price decimal(9,2), note text);
        INSERT INTO planned WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 900)
        SELECT n, 1.5, 'x' FROM c; ANALYZE planned"""
    postgres.sql(script)
    for url in postgres.url, sqlite_file(tmp_path / "a b#.db", script):
        plan = shardwise.plan(url, source, num_partitions=3)
        assert plan.to_dict() == node_plan(url, source)
        assert len(plan.partitions) == 3
        assert plan.schema[1]["type"] == "decimal(9,2)"
        assert "in 3 partitions" in str(plan)
    assert eventually(lambda: not postgres.sessions())


def test_shards_and_columns_are_lists(tmp_path):
    shards = [sqlite_file(tmp_path / name, "CREATE TABLE t (a INT, b INT)") for name in ("1.db", "2.db")]
    plan = shardwise.plan(table="t", shards=shards, columns=("b",))
    assert [(part["endpoint"], part["sql"]) for part in plan.partitions] == [
        (url, "SELECT `b` FROM `t`") for url in shards
    ]


@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("LOGIN_FAILED", {"password": "m4rker-" + "secret"}),
        ("LOGIN_FAILED", {"password": None}),
        ("TLS_FAILED", {"sslmode": "require"}),
        ("TABLE_NOT_FOUND", {}),
        ("OPTION_UNKNOWN", {"num_partitons": 2}),
        ("DATABASE_NOT_FOUND", {"url": "sqlite:missing/file.db"}),
    ],
)
def test_bad_input_is_one_coded_error(postgres, code, options):
    with pytest.raises(shardwise.ShardwiseError) as raised:
        shardwise.plan(table="missing", **{**postgres.login, **options})
    assert raised.value.code == code
    printed = "".join(traceback.format_exception(raised.value))
    assert "m4rker-secret" not in printed
    assert "During handling" not in printed
