import json
import subprocess
import sys

import pytest

from spark_jvm import QUICK_JVM, spark_environment

pytestmark = pytest.mark.own_jvm

PROGRAM = """if True:
    import collections, json, sys, shardwise.spark
    from pyspark.sql import SparkSession
    builder = SparkSession.builder.remote("local[2]").config("spark.ui.enabled", "false")
    spark = builder.config("spark.connect.grpc.binding.address", "127.0.0.1").getOrCreate()
    shardwise.spark.install(spark)
    shardwise.spark.install(spark)
    address = shardwise.spark.Address(**json.loads(sys.argv[1]))
    spark.range(0, 1000, 1, 2).write.address(address).description("connected").iris("connected")
    total = spark.read.address(address).iris("connected", "id", 0, 1000, 3).selectExpr("sum(DISTINCT id)").first()[0]
    print(json.dumps([type(spark).__module__, total]))"""


def test_a_read_and_a_write_over_spark_connect(postgres, tmp_path):
    environment = {**spark_environment("127.0.0.1"), "SPARK_SUBMIT_OPTS": QUICK_JVM}
    command = [sys.executable, "-c", PROGRAM, json.dumps(postgres.login)]
    output = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True, timeout=600)
    assert json.loads(output.splitlines()[-1]) == ["pyspark.sql.connect.session", sum(range(1000))]
    assert postgres.sql("SELECT count(*), obj_description('connected'::regclass) FROM connected") == [
        [1000, "connected"]
    ]
