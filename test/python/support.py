import contextlib
import io
import sqlite3
import time
from pathlib import Path
from urllib.parse import urlsplit

import pg8000.native

ROOT = Path(__file__).parents[2]

# A short life repays neither the optimizing compiler nor a concurrent collector.
# The first tier alone would get 48 MB for its code, which Spark fills.
SHORT_LIVED_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m"


class Postgres:
    def __init__(self, url):
        parts = urlsplit(url)
        self.url = url
        self.password = parts.password
        self.login = {
            "url": f"jdbc:postgresql://{parts.hostname}:{parts.port}{parts.path}",
            "user": parts.username,
            "password": parts.password,
        }
        self._admin = pg8000.native.Connection(parts.username, parts.hostname, port=parts.port, password=parts.password)

    def sql(self, text):
        return self._admin.run(text)

    def sessions(self, condition="true"):
        rows = self.sql(f"SELECT pid FROM pg_stat_activity WHERE application_name = 'shardwise' AND {condition}")
        return [pid for (pid,) in rows]


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def sqlite_file(path, script):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return f"sqlite:{path}"


def explained(frame, mode="extended"):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        frame.explain(mode)
    return text.getvalue()
