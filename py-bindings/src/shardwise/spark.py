"""Adds ``format("shardwise")`` to Spark."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._files import built_file

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

__all__ = ["install", "jar_path"]


def jar_path() -> str:
    """The jar with the Spark source, the core and the drivers, for ``--jars`` or ``spark.jars``."""
    return str(built_file("shardwise.jar"))


def install(spark: SparkSession) -> None:
    """Loads the source into a running session and its executors. Calling it again does no harm."""
    # As a URI, the path has no space or quote that the statement could trip on.
    uri = Path(jar_path()).resolve().as_uri()
    _add_to_driver(spark, uri)
    spark.sql(f"ADD JAR '{uri}'")


def _add_to_driver(spark: Any, uri: str) -> None:
    """ADD JAR reaches only the calling thread on the driver. This is the loader that ``--jars`` fills."""
    if not hasattr(spark, "_jsparkSession"):
        return
    loader = spark._jsparkSession.sharedState().jarClassLoader().getParent()
    if loader.getClass().getName() == "org.apache.spark.util.MutableURLClassLoader":
        loader.addURL(spark._jvm.java.net.URL(uri))
