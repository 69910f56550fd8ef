import json
import urllib.request

import pytest


class StandIn:
    """The stand-in for Kinetica of test/servers/kinetica, with the vendor's client connected to it."""

    def __init__(self, server):
        # The environment of the oldest Spark lacks it, and runs none of these tests.
        gpudb = pytest.importorskip("gpudb")
        self.url = server["url"]
        self.properties = {"database.url": self.url, **server["login"]}
        options = gpudb.GPUdb.Options()
        options.username = server["login"]["database.username"]
        options.password = server["login"]["database.password"]
        self.client = gpudb.GPUdb(self.url, options)

    def sql(self, text):
        reply = self.client.execute_sql(text)
        assert reply.is_ok(), reply.get_error_msg()

    def rows(self, query):
        return [list(row) for row in self.client.query(query)]

    def requests(self, faults=()):
        """What it has been asked since the last call. The faults befall later requests."""
        with urllib.request.urlopen(f"{self.url}/stand-in", json.dumps(faults).encode()) as reply:
            return json.load(reply)

    def inserts(self):
        return [request for request in self.requests() if request["path"] == "/insert/records"]
