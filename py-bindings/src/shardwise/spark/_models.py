"""Stores a model on IRIS as PMML."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from pyspark.sql import SparkSession

from .._errors import coded_error
from ._address import Address, login_options
from ._jars import add_to_driver, is_classic

if TYPE_CHECKING:
    from pyspark.ml import PipelineModel
    from pyspark.sql.types import StructType


def _pmml_of(model: PipelineModel, schema: StructType, spark: SparkSession) -> str:
    try:
        import pyspark2pmml
    except ImportError:
        advice = "Run `pip install pyspark2pmml`, or install the extra `pmml`. It is under the AGPL."
        raise coded_error("DRIVER_MISSING", f"iscSave needs pyspark2pmml. {advice}") from None
    try:
        jars = pyspark2pmml.spark_jars(spark.version)
    except ValueError:
        problem = f"iscSave needs pyspark2pmml, whose release {pyspark2pmml.__version__} lacks Spark {spark.version}"
        raise coded_error("OPTION_UNSUPPORTED", f"{problem}. Save the model from Spark 4.0 to 4.2.") from None
    for jar in jars.split(","):
        add_to_driver(spark, jar)
    pmml: str = pyspark2pmml.PMMLBuilder(schema, model).buildString()
    return pmml


def save_model(model: PipelineModel, klass: str, schema: StructType, address: Address | str | None) -> None:
    spark: Any = SparkSession.active()
    if not is_classic(spark):
        raise coded_error("OPTION_UNSUPPORTED", "iscSave needs a classic SparkSession, and this is Spark Connect.")
    pmml = _pmml_of(model, schema, spark)
    models = spark._jsparkSession.sharedState().jarClassLoader().loadClass("shardwise.spark.iris.Models")
    models.newInstance().save(klass, pmml, login_options(address or ""))
