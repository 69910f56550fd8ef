from support import Postgres


class Cluster:
    """A coordinator and its three shards, as test/servers/serve.ts describes them."""

    def __init__(self, servers):
        self.coordinator = Postgres(servers["coordinator"]["url"])
        self.shards = [Postgres(shard["url"]) for shard in servers["shards"]]

    def reset_statistics(self):
        for shard in self.shards:
            shard.sql("SELECT pg_stat_statements_reset()")

    def statements_on_shards(self, who):
        """How many each has run since then for the `coordinator`, which logs in as `mapped`, or for a `client`."""
        user = "=" if who == "coordinator" else "<>"
        others = "query NOT LIKE '%pg_stat_statements%'"
        count = f"SELECT count(*) FROM pg_stat_statements WHERE userid {user} 'mapped'::regrole AND {others}"
        return [shard.sql(count)[0][0] for shard in self.shards]
