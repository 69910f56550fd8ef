"""Makes Spark's JVMs start sooner. Run as a script, it is the job whose classes are archived."""

import functools
import hashlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession

from support import ROOT

SPARK_HOME = Path(pyspark.__file__).parent
ARCHIVE_SECONDS = 300

# A short life repays neither the optimizing compiler nor a concurrent collector.
# The first tier alone would get 48 MB for its code, which Spark fills.
QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -XX:ReservedCodeCacheSize=256m"


def spark_environment(host: str) -> dict[str, str]:
    return {
        **os.environ,
        "SPARK_HOME": str(SPARK_HOME),
        # Without it, a web UI listens on every address.
        "SPARK_LOCAL_IP": host,
        "SPARK_LOCAL_HOSTNAME": host,
        "SPARK_LAUNCHER_OPTS": QUICK_JVM,
        "PYSPARK_PYTHON": sys.executable,
    }


@functools.cache
def _archive_path() -> Path:
    """An archive suits only the JVM and the jars that it was made with."""
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if os.getenv("JAVA_HOME") else "java"
    version = subprocess.run([java, "-fullversion"], capture_output=True, text=True, check=True).stderr
    jars = SPARK_HOME / "jars"
    key = hashlib.sha256(f"{version} {jars} {jars.stat().st_mtime}".encode()).hexdigest()[:16]
    return ROOT / ".cache" / f"spark-classes-{key}.jsa"


def archive_classes() -> None:
    """Loading classes is most of a start, so they are kept for later runs. Without them Spark is only slower."""
    archive = _archive_path()
    if archive.exists():
        return
    archive.parent.mkdir(exist_ok=True)
    for outdated in archive.parent.glob("spark-classes-*.jsa"):
        outdated.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(dir=archive.parent) as folder:
        options = ["--master", "local", "--driver-java-options", f"{QUICK_JVM} -XX:ArchiveClassesAtExit=new.jsa"]
        command = [SPARK_HOME / "bin" / "spark-submit", *options, __file__]
        environment = spark_environment("127.0.0.1")
        job = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=ARCHIVE_SECONDS)
        made = Path(folder, "new.jsa")
        if job.returncode == 0 and made.exists():
            made.replace(archive)


def jvm_options() -> str:
    archive = _archive_path()
    return f'{QUICK_JVM} "-XX:SharedArchiveFile={archive}"' if archive.exists() else QUICK_JVM


if __name__ == "__main__":
    with SparkSession.builder.getOrCreate() as spark:
        spark.range(10).repartition(2).collect()
