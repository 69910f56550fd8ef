import os
import re
import shutil
import zipfile

import pytest
from installing import Environment, attempt, path_with_only, readme_snippets, run

SHORT_LIVED_JVM = "import os; os.environ['SPARK_SUBMIT_OPTS'] = '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'\n"


@pytest.fixture
def folder(tmp_path, npm_projects):
    shutil.copytree(npm_projects["git"] / "demo", tmp_path / "demo")
    return tmp_path


def test_the_wheel_is_pure_and_typed_and_has_its_extras(wheel):
    assert wheel.name.endswith("-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as files:
        assert "shardwise/py.typed" in files.namelist()
        [metadata] = [files.read(name).decode() for name in files.namelist() if name.endswith("/METADATA")]
    for extra, library in {
        "spark": "pyspark",
        "odbc": "arrow-odbc",
        "pmml": "pyspark2pmml",
        "mysql": "pymysql",
    }.items():
        assert re.search(rf"^Requires-Dist: {library}\b.*extra == '{extra}'$", metadata, re.MULTILINE)


def test_the_wheel_works_with_only_its_own_dependencies(from_wheel, folder, postgres_url):
    code = f"""
import shardwise
orders = shardwise.read("sqlite:demo/east.db", "orders", filter=[("id", "<", 10)], progress=True)
print(shardwise.write(orders, "{postgres_url}", "orders").rows)
for work in (
    shardwise.read("odbc:DSN=none", "t").plan,
    shardwise.read("mariadb://host.invalid/none", "t").plan,
    orders.to_polars,
):
    try:
        work()
    except shardwise.ShardwiseError as error:
        print(error.code, error.message.partition("Run: ")[2].partition(" (")[0])
"""
    assert from_wheel.run(code, folder).splitlines() == [
        "3",
        "DRIVER_MISSING pip install arrow-odbc",
        "DRIVER_MISSING pip install PyMySQL",
        "DRIVER_MISSING pip install polars",
    ]
    assert "Usage: shardwise-load" in run([from_wheel.folder / "bin/shardwise-load", "--help"], folder)


def test_the_readmes_python_runs(from_wheel, from_git, folder):
    without_spark, with_spark = readme_snippets("python")
    assert "customer" in from_wheel.run(without_spark, folder)
    assert "customer" in from_git.run(without_spark, folder, borrows=True)
    assert "shipped" in from_git.run(SHORT_LIVED_JVM + with_spark, folder, borrows=True)


def test_a_build_from_git_names_the_tools_that_are_missing(tmp_path, tmp_path_factory, git_url):
    path = path_with_only(tmp_path_factory, "git", "node", "env")
    command = [*Environment(tmp_path).pip_install, f"{git_url}#subdirectory=py-bindings"]
    ended = attempt(command, tmp_path, PATH=path, JAVA_HOME=os.devnull)
    assert ended.returncode != 0
    assert "Maven 3.6 or later: mvn is not in PATH" in ended.stderr
    assert "a JDK, 17 or later: javac is not in JAVA_HOME" in ended.stderr
    assert "npm is not in PATH" in ended.stderr
    assert "Node.js" not in ended.stderr
