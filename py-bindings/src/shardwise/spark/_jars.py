"""Puts jars into a session that is already running."""

from pathlib import Path
from typing import Any


def is_classic(spark: Any) -> bool:
    """A session of Spark Connect has no JVM on this side."""
    return not type(spark).__module__.startswith("pyspark.sql.connect")


def _uri(path: str) -> str:
    """As a URI, the path has no space or quote that a statement could trip on."""
    return Path(path).resolve().as_uri()


def add_to_driver(spark: Any, path: str) -> None:
    """ADD JAR reaches only the calling thread on the driver. This is the loader that ``--jars`` fills."""
    loader = spark._jsparkSession.sharedState().jarClassLoader().getParent()
    if loader.getClass().getName() == "org.apache.spark.util.MutableURLClassLoader":
        loader.addURL(spark._jvm.java.net.URL(_uri(path)))


def add_to_session(spark: Any, path: str) -> None:
    if is_classic(spark):
        add_to_driver(spark, path)
        spark.sql(f"ADD JAR '{_uri(path)}'")
    else:
        spark.addArtifacts(path)
