"""`iscSave`, up to the vendor driver's boundary, where a class that records the call takes its place."""

import subprocess
from pathlib import Path

import pytest
from pyspark.errors import PySparkException
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import SparkSession
from pyspark.sql.types import StructType

from shardwise import ShardwiseError
from shardwise.spark import Address
from shardwise.spark._jars import add_to_driver
from support import IRIS_DRIVER, settings

ADDRESS = Address("IRIS://db:1972/MODELS", "ann", "m4rker")


def signatures(class_path):
    listing = subprocess.check_output(["javap", "-cp", class_path, "com.intersystems.jdbc.IRIS"], text=True)
    return {line for line in listing.splitlines() if "createIRIS" in line or "classMethodStatusCode" in line}


@pytest.fixture(scope="module")
def last_call(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("driver")
    subprocess.run(["javac", "-d", folder, *Path(__file__).with_name("recording_driver").glob("*.java")], check=True)
    assert len(signatures(folder)) == 2
    assert signatures(folder) <= signatures(IRIS_DRIVER)
    subprocess.run(["jar", "cf", "driver.jar", "com"], cwd=folder, check=True)
    add_to_driver(spark, str(folder / "driver.jar"))
    return spark._jvm.com.intersystems.jdbc.IRIS.LAST_CALL


@pytest.fixture(scope="module")
def flowers(spark):
    rows = [(n * 0.37 % 5, n * 0.11 % 2, "long" if n * 0.37 % 5 + n % 3 > 3.5 else "short") for n in range(40)]
    return spark.createDataFrame(rows, "length double, width double, kind string").coalesce(1).cache()


@pytest.fixture(scope="module")
def model(flowers):
    features = VectorAssembler(inputCols=["length", "width"], outputCol="features")
    stages = [StringIndexer(inputCol="kind", outputCol="label"), features, LogisticRegression(maxIter=3)]
    return Pipeline(stages=stages).fit(flowers)


@pytest.mark.only_oldest
def test_the_stored_document_scores_as_spark_does(model, flowers, last_call):
    from pypmml import Model, PMMLContext

    model.iscSave("Models.Flowers", flowers.schema, ADDRESS)
    login, utilities, method, document, *arguments = list(last_call)
    assert (login, utilities, method) == (
        "jdbc:IRIS://db:1972/MODELS ann m4rker",
        "%DeepSee.PMML.Utils",
        "CreateFromString",
    )
    assert arguments == ["Models.Flowers", "1", "1", "0"]

    labels = model.stages[0].labels
    scored = model.transform(flowers).collect()
    assert {row.prediction for row in scored} == {0, 1}
    try:
        scorer = Model.fromString(document)
        for row in scored:
            result = scorer.predict({"length": row.length, "width": row.width})
            assert [result[f"probability({label})"] for label in labels] == pytest.approx(
                list(row.probability), abs=1e-12
            )
    finally:
        PMMLContext.shutdown()


@pytest.mark.only_oldest
def test_the_address_may_come_from_the_settings(spark, model, flowers, last_call):
    with settings(spark, {"spark.iris.master.url": "IRIS://other/USER", "spark.iris.master.user": "bob"}):
        model.iscSave("Models.Flowers", flowers.schema)
    assert last_call[0] == "jdbc:IRIS://other:1972/USER bob null"


@pytest.mark.only_oldest
@pytest.mark.parametrize(
    ("klass", "address", "message"),
    [
        ("Models.Refused", ADDRESS, "WRITE_FAILED: .*Models.Refused.*#5030"),
        ("Models.A { B", ADDRESS, "OPTION_INVALID: klass is"),
        ("Models.Flowers", "postgresql://db/shop", "OPTION_UNSUPPORTED: only IRIS"),
    ],
)
def test_a_model_that_cannot_be_stored_is_a_coded_error(model, flowers, last_call, klass, address, message):
    with pytest.raises(PySparkException, match=f"^{message}"):
        model.iscSave(klass, flowers.schema, address)


@pytest.mark.only_oldest
def test_a_spark_that_the_library_does_not_support_is_named(spark, model, flowers, monkeypatch):
    monkeypatch.setattr(SparkSession, "version", property(lambda _: "4.3.0"))
    with pytest.raises(ShardwiseError, match=r"^OPTION_UNSUPPORTED: .*Spark 4.3.0.*4.0 to 4.2"):
        model.iscSave("Models.Flowers", flowers.schema, ADDRESS)


def test_without_the_library_the_error_says_how_to_get_it(spark):
    with pytest.raises(ShardwiseError, match=r"^DRIVER_MISSING: .*pip install pyspark2pmml.*AGPL"):
        PipelineModel([]).iscSave("Models.Flowers", StructType(), ADDRESS)
