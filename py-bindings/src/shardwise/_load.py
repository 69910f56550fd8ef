"""The command shardwise-load, which hands a job to the jar's own main class under spark-submit."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

from ._errors import ShardwiseError, coded_error
from ._files import built_file

USAGE = """Usage: shardwise-load [SPARK-SUBMIT OPTIONS] JOB.properties [--key value]...

Loads CSV, JSON, Avro, ORC or Parquet files, or the result of a query, into a database's table.
Options before the job, such as --master URL or --jars DRIVER.jar, each have one value and go to spark-submit.
Those after it override the job's properties. docs/loading.md lists them.

Without Python: spark-submit --class {main} {jar} JOB.properties"""

MAIN_CLASS = "shardwise.spark.load.Main"
QUIET_LOG = Path(__file__).with_name("load-log4j2.properties")


def _spark_home() -> Path:
    if os.environ.get("SPARK_HOME"):
        return Path(os.environ["SPARK_HOME"])
    package = importlib.util.find_spec("pyspark")
    if package and package.origin:
        return Path(package.origin).parent
    if program := shutil.which("spark-submit"):
        return Path(program).resolve().parents[1]
    raise coded_error("DRIVER_MISSING", 'there is no Spark. Run `pip install "shardwise[spark]"`, or set SPARK_HOME.')


def _environment(home: Path) -> dict[str, str]:
    """Spark's log would bury what the loader prints, unless the user has set it up."""
    environment = {**os.environ, "SPARK_HOME": str(home)}
    given = environment.get("SPARK_SUBMIT_OPTS", "")
    settings = Path(environment.get("SPARK_CONF_DIR", home / "conf"), "log4j2.properties")
    if "log4j" not in given and not settings.exists():
        environment["SPARK_SUBMIT_OPTS"] = f"-Dlog4j2.configurationFile={QUIET_LOG.as_uri()} {given}"
    return environment


def _submit(words: list[str]) -> None:
    job = 0
    while job < len(words) and words[job].startswith("--"):
        job += 2
    jar = built_file("shardwise.jar")
    if job >= len(words):
        is_asked = words[:1] == ["--help"]
        print(USAGE.format(main=MAIN_CLASS, jar=jar), file=sys.stdout if is_asked else sys.stderr)
        sys.exit(0 if is_asked else 2)
    home = _spark_home()
    program = str(home / "bin" / "spark-submit")
    command = [program, *words[:job], "--class", MAIN_CLASS, str(jar), *words[job:]]
    try:
        os.execve(program, command, _environment(home))
    except OSError as error:
        raise coded_error("DRIVER_MISSING", f"cannot run {program}: {error.strerror}. Check SPARK_HOME.") from None


def main() -> None:
    try:
        _submit(["--help" if word == "-h" else word for word in sys.argv[1:2]] + sys.argv[2:])
    except ShardwiseError as error:
        sys.exit(str(error))
