"""The files that `shardwise load` is tested with give the same tables through the Spark loader."""

import gzip
import json

import pytest

from loader import contents, login_properties, run_job
from support import ROOT, settings

SHARED = json.loads((ROOT / "test" / "loads" / "files.json").read_text(encoding="utf-8"))
SMALL_PARTS = {"spark.sql.files.maxPartitionBytes": "1"}
PART_BYTES = 512 * 1024


@pytest.fixture
def load(spark, postgres, tmp_path):
    postgres.sql("SET timezone = 'UTC'")
    job = tmp_path / "job.properties"
    job.write_text(f"{login_properties(postgres)}table.name=loaded\ntable.create\nsource.data_path=data\n")

    def load(data, options=None, table=None):
        postgres.sql(f"DROP TABLE IF EXISTS loaded; {f'CREATE TABLE loaded ({table})' if table else ''}")
        (tmp_path / "data").write_bytes(data)
        words = [word for name, value in (options or {}).items() for word in (f"--source.{name}", value)]
        return run_job(spark, job, "--table.create", "true", "--rightSize", "false", *words)

    yield load
    postgres.sql("RESET timezone")


@pytest.mark.parametrize("case", SHARED["cases"], ids=lambda case: case["name"])
def test_case(load, postgres, case):
    data = case["text"].encode(case.get("encoding", "utf-8"))
    ending = load(gzip.compress(data) if case.get("gzip") else data, case.get("options"), case.get("table"))
    wanted = SHARED["clean"] if case["expect"] == "clean" else case["expect"]
    if "says" in wanted:
        assert ending.status != 0
        assert [words for words in wanted["says"] if words not in ending.errors] == []
        assert contents(postgres, "loaded")["rows"] == []
    else:
        assert (ending.status, ending.errors) == (0, "")
        assert [words for words in case.get("prints", []) if words not in ending.printed] == []
        assert contents(postgres, "loaded") == wanted


def test_a_quoted_line_break_is_exact_wherever_a_file_is_cut(spark, load, postgres):
    start = "id,note\r\n1,a\r\n2,"
    row = '3,"a\r\n4,b\r\n"\r\n'
    with settings(spark, SMALL_PARTS):
        for shift in range(len(row) + 2):
            filler = "x" * (PART_BYTES - len(start) - 2 - shift)
            assert load(f"{start}{filler}\r\n{row}5,c\r\n".encode()).status == 0
            assert postgres.sql("SELECT id, note FROM loaded WHERE id > 2 ORDER BY id") == [
                [3, "a\r\n4,b\r\n"],
                [5, "c"],
            ]


@pytest.mark.oldest
def test_parts_agree_on_types_and_count_their_lines(spark, load, postgres, tmp_path):
    lines = [f"{n},{n},03/04/2024,plain" for n in range(1, 60_000)]
    lines[50_000] = "1,2"
    lines[55_000] = "1,1,03/04/2024,again"
    data = "\n".join(["id,code,day,name", *lines, "0,007,03/25/2024,Zoë"]).encode("cp1252")
    table = "id int PRIMARY KEY, code text, day date, name text"
    rejects = {"maxRejects": 2, "rejectFile": tmp_path / "rejects.jsonl"}
    with settings(spark, SMALL_PARTS):
        assert "line 50002" in load(data).errors
        assert "Loaded 59,998 rows" in load(data, rejects, table).printed
    assert contents(postgres, "loaded")["rows"].count("(0,007,2024-03-25,Zoë)") == 1
    assert postgres.sql("SELECT min(day)::text FROM loaded") == [["2024-03-04"]]
    rejected = [json.loads(line) for line in rejects["rejectFile"].read_text().splitlines()]
    assert [(row["line"], row["code"]) for row in rejected] == [(50002, "FILE_INVALID"), (55002, "CONSTRAINT_VIOLATED")]


def test_of_ten_rows_seven_are_loaded_and_three_rejected(load, tmp_path):
    data = b"id,n\n1,1\n2,2,2\n3,3\n4\n5,5\n6,-6\n7,7\n8,8\n9,9\n10,10\n"
    table = "id int, n int CHECK (n > 0)"
    path = tmp_path / "rejects.jsonl"
    assert "LIMIT_EXCEEDED" in load(data, {"maxRejects": 2, "rejectFile": path}, table).errors
    assert sorted(own.name for own in tmp_path.iterdir()) == ["data", "job.properties"]
    ending = load(data, {"maxRejects": 3, "rejectFile": path}, table)
    assert "Loaded 7 rows into loaded (appended). Rejected 3 of the 10" in ending.printed
    assert [json.loads(line)["values"] for line in path.read_text().splitlines()] == [["2"] * 3, ["4"], ["6", "-6"]]


def test_the_reject_file_is_not_a_sqlite_shard(spark, tmp_path):
    (tmp_path / "data").write_text("id\n1\n")
    first, second = (f"sqlite:{tmp_path / name}?busy_timeout=9" for name in ("a.db", "b.db"))
    job = tmp_path / "job.properties"
    job.write_text(
        f"url={first}\nshards={first} {second}\nshard=id\ntable.name=t\ntable.create=true\nsource.data_path=data\n"
    )
    ending = run_job(spark, job, "--source.maxRejects", 1, "--source.rejectFile", tmp_path / "b.db")
    assert "b.db, which is a part of this load" in ending.errors


@pytest.mark.parametrize("reject_file", ["file:{}/here/real.db", "{}/real.db", "file://{}/real.db-wal"])
def test_the_reject_file_is_not_the_database_behind_a_link(spark, tmp_path, reject_file):
    (tmp_path / "data").write_text("id\n1\n")
    (tmp_path / "here").symlink_to(".")
    (tmp_path / "alias.db").symlink_to("real.db")
    job = tmp_path / "job.properties"
    job.write_text(f"url=sqlite:{tmp_path}/alias.db\ntable.name=t\ntable.create=true\nsource.data_path=data\n")
    ending = run_job(spark, job, "--source.maxRejects", 1, "--source.rejectFile", reject_file.format(tmp_path))
    assert "which is a part of this load" in ending.errors
