"""The Scala methods, in spark-shell with only --jars."""

import re
import subprocess
from pathlib import Path

import pytest

import shardwise.spark
from spark_jvm import QUICK_JVM, SPARK_HOME, spark_environment
from support import master_settings

pytestmark = pytest.mark.own_jvm


def test_a_scala_job_runs_with_its_old_import(cluster, tmp_path):
    settings = {**master_settings(cluster.coordinator), "spark.ui.enabled": "false"}
    (tmp_path / "spark-defaults.conf").write_text("".join(f"{name} {value}\n" for name, value in settings.items()))
    environment = {**spark_environment("127.0.0.1"), "SPARK_CONF_DIR": str(tmp_path), "SPARK_SUBMIT_OPTS": QUICK_JVM}
    shell = subprocess.run(
        [SPARK_HOME / "bin" / "spark-shell", "--jars", shardwise.spark.jar_path()],
        input=Path(__file__).with_name("iris_job.scala").read_text(),
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert dict(re.findall(r"^RESULT (\w+)=(.*)$", shell.stdout, re.MULTILINE)) == {
        "iris": "(3,30)",
        "dataframe": "6",
        "dataset": "List(Owl(3,owl3))",
        "rdd": "List((1,owl1,false,1), (2,null,true,2))",
        "split": "465.0",
    }, shell.stdout + shell.stderr
    assert cluster.coordinator.sql("SELECT obj_description('scala_owls'::regclass)") == [["Owls"]]
