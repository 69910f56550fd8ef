"""Adds ``format("shardwise")`` to Spark, with the formats and the methods of the IRIS connector."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from .._files import built_file
from ._address import Address
from ._dataset import Dataset
from ._jars import add_to_session
from ._methods import IrisContext, IrisModel, IrisReader, IrisSession, IrisWriter, add_methods
from ._result_row import ResultRow

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

__all__ = [
    "Address",
    "Dataset",
    "IrisContext",
    "IrisModel",
    "IrisReader",
    "IrisSession",
    "IrisWriter",
    "ResultRow",
    "install",
    "jar_path",
]


def jar_path() -> str:
    """The jar with the Spark source, the core and the drivers, for ``--jars`` or ``spark.jars``."""
    return str(built_file("shardwise.jar"))


def install(spark: SparkSession) -> IrisSession:
    """Loads the source into a running session and its executors. Calling it again does no harm.

    It gives the same session, typed so that a checker knows the IRIS connector's methods.
    """
    add_to_session(spark, jar_path())
    add_methods(spark)
    return cast("IrisSession", spark)
