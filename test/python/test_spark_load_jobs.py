"""Job files as the Kinetica connector's loader took them."""

import datetime
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from loader import contents, login_properties, run_job
from spark_cluster import MASTER_HOST, standalone_cluster
from spark_jvm import jvm_options, spark_environment

AVRO = "org.apache.spark.sql.avro.AvroFileFormat"


@pytest.fixture
def files(postgres, tmp_path):
    """Writes files by name, and gives the job's."""

    def files(**texts):
        for name, text in {"base_properties": login_properties(postgres), **texts}.items():
            (tmp_path / name.replace("_", ".")).write_text(text, encoding="utf-8")
        return tmp_path / "job.properties"

    postgres.sql("DROP SCHEMA IF EXISTS loads, loads_template CASCADE; CREATE SCHEMA loads")
    return files


def job_text(**properties):
    own = {"include": "base.properties", "table__name": "loads.t", "table__create": "true", **properties}
    return "".join(f"{name.replace('__', '.')} = {value}\n" for name, value in own.items())


def test_javas_syntax_includes_and_overrides(spark, postgres, files, tmp_path):
    (tmp_path / "conf").mkdir()
    (tmp_path / "conf" / "more.properties").write_text(
        "include = ../base.properties\ntable.name = wrong\nssl.keystore_p12 =\n"
    )
    job = (
        "\ufeff# a comment \\\n! another\ntable.name : loads.\\\n    caf\\u00e9  \r\n"
        "include conf/more.properties\ntable.create=false\nsource.data_path = my\\ data.csv\n"
        "source.data_format\tcsv\nsource.csv_header = true\ningester.multi_head = true\n"
    )
    (tmp_path / "my data.csv").write_text("name,count,price\nAnn,300,1.25\n")
    ending = run_job(spark, files(job_properties=job), "--table.create", "true")
    assert "Loaded 1 row into loads.café (a new table)." in ending.printed
    assert contents(postgres, "loads.café") == {
        "columns": "name character varying(4), count smallint, price numeric(3,2)",
        "rows": ["(Ann,300,1.25)"],
    }


@pytest.mark.oldest
@pytest.mark.parametrize("format", ["avro", "orc", "parquet", "json", "csv"])
def test_a_folder_that_spark_wrote_loads_with_its_partition_column(spark, postgres, files, tmp_path, format):
    data = spark.range(0, 6, 1, 2).selectExpr(
        "id", "concat('a \"', id, '\", b') note", "date'2024-01-31' day", "id % 2 odd"
    )
    data.write.format(AVRO if format == "avro" else format).partitionBy("odd").save(str(tmp_path / "data"), header=True)
    job = files(job_properties=job_text(source__data_path="data", source__data_format=format))
    assert "Loaded 6 rows" in run_job(spark, job).printed
    assert "(overwritten)" in run_job(spark, job, "--table.truncate", "true", "--spark.rows_per_partition", 2).printed
    expected = [[n, f'a "{n}", b', datetime.date(2024, 1, 31), n % 2] for n in range(6)]
    assert postgres.sql("SELECT id, note, day, odd FROM loads.t ORDER BY id") == expected


@pytest.mark.parametrize("format", ["avro", "orc", "parquet"])
def test_no_file_column_or_folder_value_is_lost(spark, postgres, files, tmp_path, format):
    queries = {"": "SELECT 1 id WHERE false", "old": "SELECT 2 id", "zip=01234/a b=x%2Fy": "SELECT 3 id, 'new' note"}
    for folder, query in [*queries.items(), ("", "SELECT 1 id")]:
        writer = spark.sql(query).write.format(AVRO if format == "avro" else format)
        writer.mode("append").save(str(tmp_path / "data" / folder))
    ending = run_job(spark, files(job_properties=job_text(source__data_path="data")))
    assert ending.errors == ""
    rows = [[1, None, None, None], [2, None, None, None], [3, "new", "01234", "x/y"]]
    assert postgres.sql('SELECT id, note, zip, "a b" FROM loads.t ORDER BY id') == rows


def test_the_files_of_a_folder_must_be_alike(spark, postgres, files):
    job = files(
        job_properties=job_text(source__data_path="*.csv"), a_csv="ID,size\n1,1.5\n", b_csv="size,id\n2.250,2\n"
    )
    assert run_job(spark, job).status == 0
    assert sorted(contents(postgres, "loads.t")["rows"]) == ["(1,1.500)", "(2,2.250)"]
    assert run_job(spark, files(c_csv="id;size\n3;1.234\n")).errors.startswith("FILE_AMBIGUOUS")
    assert "c.csv shares no column" in run_job(spark, files(c_csv="other\n1\n")).errors


def test_a_bad_row_of_a_typed_file_or_a_query_is_named_or_rejected(spark, postgres, files, tmp_path):
    spark.range(0, 6, 1, 2).selectExpr("id", "if(id = 4, 'long', 'a') note").write.parquet(str(tmp_path / "data"))
    postgres.sql("CREATE TABLE loads.t (id bigint CHECK (id <> 1), note varchar(1))")
    query = f"-- all of it\nSELECT * FROM parquet.`{tmp_path / 'data'}` ORDER BY id DESC;\n"
    job = files(job_properties=job_text(source__data_path="data"), all_sql=query)
    errors = run_job(spark, job).errors
    assert "part-00001" in errors
    assert '.parquet, row 2: column "note"' in errors
    rejects = tmp_path / "rejects.jsonl"
    ending = run_job(
        spark, job, "--source.sql_file", "all.sql", "--source.maxRejects", 2, "--source.rejectFile", rejects
    )
    assert "Loaded 4 rows" in ending.printed
    assert [json.loads(line)["values"] for line in rejects.read_text().splitlines()] == [["4", "long"], ["1", "a"]]


def test_a_name_that_is_not_sql_has_its_schema_and_longs_are_milliseconds(spark, postgres, files):
    postgres.sql('CREATE TABLE loads."2008-flights" (at timestamp)')
    job = job_text(source__data_path="data.csv", table__name="loads.2008-flights")
    assert run_job(spark, files(job_properties=job, data_csv="at\n1577836800001\n")).errors == ""
    options = {**postgres.login, "table.name": "loads.2008-flights", "preferTimestampNTZ": True}
    read = spark.read.format("kinetica").options(**options).load()
    assert read.first().at == datetime.datetime(2020, 1, 1, 0, 0, 0, 1000)


def test_templates_merging_drift_and_updates(spark, postgres, files):
    postgres.sql("""CREATE SCHEMA loads_template; CREATE TABLE loads_template.t_1 (old int);
        CREATE TABLE loads_template.t_2 (id int PRIMARY KEY, code varchar(3), day bigint)""")
    job = files(
        job_properties=job_text(source__data_path="first.csv"),
        first_csv="ID,code,day,extra\n1,12,1970-01-02,x\n2,007,,y\n",
        second_csv="id,code,added\n1,longer,true\n",
    )
    ending = run_job(spark, job, "--table.use_templates", "true")
    assert "extra" in ending.errors
    assert "left out" in ending.printed
    assert contents(postgres, "loads.t")["rows"] == ["(1,12,86400000)", "(2,007,)"]
    drift = ["--table.append_new_columns", "true", "--table.update_on_existing_pk", "true"]
    assert run_job(spark, job, "--source.data_path", "second.csv", *drift).status == 0
    assert sorted(contents(postgres, "loads.t")["rows"]) == ["(1,longer,,t)", "(2,007,,)"]


@pytest.mark.parametrize(
    ("properties", "arguments", "status", "words"),
    [
        ({"include": "loop.properties"}, [], 1, ["cycle", "job.properties includes", "loop.properties includes"]),
        ({"include": "gone.properties"}, [], 1, ["FILE_NOT_FOUND", "job.properties", "gone.properties"]),
        ({"table__creat": "true"}, [], 2, ['"table.creat"', "table.create?"]),
        ({"source__data_fromat": "csv"}, [], 2, ['"source.data_fromat"', "source.data_format?"]),
        ({"colour": "red"}, [], 2, ["OPTION_UNKNOWN", '"colour"']),
        ({"source__data_path": ""}, [], 2, ["OPTION_MISSING", "source.data_path"]),
        ({"source__data_path": "gone.csv"}, [], 1, ["FILE_NOT_FOUND", "source.data_path", "gone.csv"]),
        ({"source__sql_file": "gone.sql"}, [], 1, ["FILE_NOT_FOUND", "source.sql_file", "gone.sql"]),
        ({"source__sql_file": "wrong.sql"}, [], 1, ["QUERY_FAILED", "nowhere"]),
        ({"source__data_format": "parquet"}, [], 1, ["QUERY_FAILED", "data.csv"]),
        ({"table__create": "false"}, [], 1, ["TABLE_NOT_FOUND", "table.create"]),
        ({}, ["--table.name"], 2, ["has no value"]),
        ({}, ["table.name", "t"], 2, ["argument 2"]),
    ],
)
def test_what_is_wrong_with_a_job_is_named(spark, files, properties, arguments, status, words):
    job = files(
        job_properties=job_text(**{"source__data_path": "data.csv", **properties}),
        loop_properties="include = job.properties",
        wrong_sql="SELECT * FROM nowhere",
        data_csv="a\n1\n",
    )
    ending = run_job(spark, job, *arguments)
    assert (ending.status, [word for word in words if word not in ending.errors]) == (status, []), ending.errors


@pytest.mark.own_jvm
def test_the_command_runs_a_job_on_a_cluster_and_looks_in_the_working_directory_first(postgres, files, tmp_path):
    job = files(job_properties=job_text(source__data_path="data.csv"), data_csv="n\n-1\n")
    (tmp_path / "here").mkdir()
    (tmp_path / "here" / "data.csv").write_text("n\n" + "".join(f"{n}\n" for n in range(200_000)))
    settings = {
        "driver.host": MASTER_HOST,
        "driver.extraJavaOptions": jvm_options(),
        "executor.extraJavaOptions": jvm_options(),
        "executor.memory": "512m",
        "cores.max": 1,
        "sql.files.maxPartitionBytes": 1,
        "ui.enabled": "false",
    }
    options = [word for name, value in settings.items() for word in ("--conf", f"spark.{name}={value}")]
    with standalone_cluster(tmp_path / "cluster") as master:
        command = [Path(sys.executable).with_name("shardwise-load"), "--master", master, *options, os.fspath(job)]
        environment = spark_environment(MASTER_HOST)
        done = subprocess.run(command, cwd=tmp_path / "here", env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout.splitlines()[-1:]) == (
        0,
        ["Loaded 200,000 rows into loads.t (a new table)."],
    ), done.stderr
    assert postgres.sql("SELECT count(DISTINCT n), min(n) FROM loads.t") == [[200_000, 0]]
