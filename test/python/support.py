import contextlib
import io
import sqlite3
import time
from pathlib import Path
from urllib.parse import urlsplit

import pg8000.native

ROOT = Path(__file__).parents[2]
# `npm test` fetches it.
IRIS_DRIVER = ROOT / ".cache" / "jdbc" / "intersystems-jdbc-3.10.3.jar"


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


@contextlib.contextmanager
def settings(spark, values):
    for name, value in values.items():
        spark.conf.set(name, value)
    try:
        yield
    finally:
        for name in values:
            spark.conf.unset(name)


def master_settings(database):
    """Those of the IRIS connector. Its connections stay for a second only, so that other tests find none."""
    return {f"spark.iris.master.{name}": value for name, value in {**database.login, "expires": "1"}.items()}


@contextlib.contextmanager
def log4j_lines(spark, name, level):
    """Afterwards the list has what that logger and those below it logged. The root logger's name is ""."""
    log4j = spark._jvm.org.apache.logging.log4j
    text = spark._jvm.java.io.StringWriter()
    layout = log4j.core.layout.PatternLayout.newBuilder().withPattern("%level %message%n").build()
    appender = log4j.core.appender.WriterAppender.createAppender(layout, None, text, "test", False, True)
    appender.start()
    logger = log4j.LogManager.getLogger(name)
    former = logger.getLevel()
    configuration = logger.getContext().getConfiguration()
    was_configured = configuration.getLoggerConfig(name).getName() == name
    log4j.core.config.Configurator.setLevel(name, log4j.Level.toLevel(level))
    logger.addAppender(appender)
    lines = []
    try:
        yield lines
    finally:
        logger.removeAppender(appender)
        log4j.core.config.Configurator.setLevel(name, former)
        if not was_configured:
            configuration.removeLogger(name)
            logger.getContext().updateLoggers()
        lines += text.toString().splitlines()
