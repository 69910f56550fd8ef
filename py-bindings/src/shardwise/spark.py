"""Adds ``format("shardwise")`` to Spark."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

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
    spark.sql(f"ADD JAR '{Path(jar_path()).resolve().as_uri()}'")
