"""Locality on a real standalone Spark, with a worker beside each of three shards."""

import json
from pathlib import Path

import pytest

from spark_cluster import WORKER_HOSTS, run_on_cluster, standalone_cluster

pytestmark = pytest.mark.own_jvm


@pytest.fixture(scope="module")
def seen(cluster, tmp_path_factory):
    cluster.reset_statistics()
    aliases = [shard.login["url"].replace("127.0.0.", "127.0.1.") for shard in cluster.shards]
    urls = {"coordinator": cluster.coordinator.url, "aliases": aliases}
    with standalone_cluster(tmp_path_factory.mktemp("standalone")) as master:
        seen = run_on_cluster(master, Path(__file__).with_name("cluster_job.py"), [json.dumps(urls)])
    return {**seen, "through_coordinator": cluster.statements_on_shards("coordinator")}


def test_no_row_crosses_the_coordinator(seen):
    assert seen["read"]["rows"] == list(range(3000))
    assert seen["through_coordinator"] == [0, 0, 0]


def test_every_read_task_runs_beside_its_shard(seen):
    assert seen["read"]["tasks"] == [[host, "NODE_LOCAL"] for host in WORKER_HOSTS for _ in range(2)]


def test_the_rewrite_makes_the_names_agree(seen):
    assert seen["rewritten"] == {"rows": list(range(3000)), "tasks": [[host, "NODE_LOCAL"] for host in WORKER_HOSTS]}


@pytest.mark.parametrize("table", ["near", "near_listed"])
def test_without_autobalance_every_row_stays_on_its_tasks_host(seen, cluster, table):
    for shard in cluster.shards:
        assert shard.sql(f"SELECT id FROM {table} ORDER BY id") == shard.sql("SELECT id FROM numbers ORDER BY id")


def test_with_autobalance_every_task_reaches_every_shard(seen, cluster):
    for shard in cluster.shards:
        [[rows, own]] = shard.sql("SELECT count(*), count(numbers.id) FROM even LEFT JOIN numbers USING (id)")
        assert abs(rows - 1000) <= 3
        assert 0 < own < rows / 2
