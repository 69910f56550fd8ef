"""What a read is like in Python. The conformance suite checks its rows on every database."""

import decimal
import gc
import subprocess
import sys
import uuid
from datetime import date, datetime, time, timedelta, timezone

import pyarrow as pa
import pytest

import shardwise
from shardwise import col
from support import ROOT, eventually

ROWS = 30_000


@pytest.fixture(scope="module")
def url(postgres):
    postgres.sql(f"""
        CREATE TABLE sdk_numbers AS SELECT n AS id, 'note ' || n AS note FROM generate_series(1, {ROWS}) n;
        CREATE TABLE sdk_kinds (id int NOT NULL, big bigint, price numeric(9,2), ratio float8, flag bool, note text,
          raw bytea, day date, clock time, local timestamp, instant timestamptz, uid uuid, list int[]);
        INSERT INTO sdk_kinds VALUES
          (1, 9007199254740993, 1.25, 'NaN', true, 'é%', '\\x00ff', '2024-02-29', '23:59:59.000001',
           '2021-03-28 02:30:00.000123', '2021-11-07 05:30Z', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{{1,NULL}}'),
          (2, 2, -3, 0.1, false, '', '', '0001-01-01', '00:00', '1969-12-31', '1969-12-31 00:00Z', NULL, '{{}}');
        INSERT INTO sdk_kinds (id) VALUES (3)""")
    return postgres.url


def ids(url, **arguments):
    return shardwise.read(url, "sdk_kinds", **{"order_by": "id", **arguments}).to_arrow()["id"].to_pylist()


def test_the_schema_and_the_values_are_those_that_node_reads(url):
    command = ["node", ROOT / "dist/cli/main.js", "read", url, "sdk_kinds", "--format", "arrow"]
    expected = pa.ipc.open_stream(subprocess.check_output(command)).read_all()
    table = shardwise.read(url, "sdk_kinds").to_arrow()
    table.validate(full=True)
    assert table.schema == expected.schema
    assert repr(table.to_pylist()) == repr(expected.to_pylist())


def test_batches_outlive_the_read_and_each_use_reads_anew(url, postgres):
    scan = shardwise.read(url, "sdk_numbers", num_partitions=4, batch_bytes=10_000)
    batches = list(scan)
    assert len(batches) > 20
    assert sorted(pa.Table.from_batches(batches)["id"].to_pylist()) == list(range(1, ROWS + 1))
    assert scan.to_arrow().num_rows == ROWS
    assert not postgres.sessions()


def test_no_rows_and_no_columns(url):
    assert shardwise.read(url, "sdk_numbers", limit=0).to_arrow().schema.names == ["id", "note"]
    assert shardwise.read(url, "sdk_numbers", columns=[]).to_arrow().shape == (ROWS, 0)


def test_duckdb_polars_and_pyarrow_take_a_scan(url, postgres):
    import duckdb
    import polars

    scan = shardwise.read(url, "sdk_numbers", num_partitions=2, batch_bytes=10_000)
    total = ROWS * (ROWS + 1) // 2
    assert duckdb.sql("SELECT sum(a.id) FROM scan a JOIN scan b USING (id)").fetchall() == [(total,)]
    assert len(duckdb.sql("SELECT * FROM scan LIMIT 1").fetchall()) == 1
    assert polars.DataFrame(scan)["id"].sum() == scan.to_polars()["id"].sum() == total
    assert pa.table(scan).num_rows == ROWS
    with pytest.raises(duckdb.Error, match="QUERY_FAILED"):
        duckdb.from_arrow(shardwise.read(url, "SELECT 1 / (id - 9) FROM sdk_numbers")).fetchall()
    assert eventually(lambda: not postgres.sessions())


def test_pandas_keeps_every_digit_and_tells_null_from_nan(url):
    scan = shardwise.read(url, "sdk_kinds", order_by="id")
    frame = scan.to_pandas()
    assert frame["big"][0] == 9007199254740993
    assert frame["big"].isna().tolist() == frame["ratio"].isna().tolist() == [False, False, True]
    assert scan.to_pandas(types_mapper=None)["id"].dtype == "int32"


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([], [1, 2, 3]),
        (("id", "==", 2), [2]),
        ([("id", ">", 1), ["id", "!=", 3]], [2]),
        ([[("id", "=", 1)], [("id", ">=", 2), col("flag").is_null()]], [1, 3]),
        ([("id", "in", {1, 3})], [1, 3]),
        ([("big", "not in", [2])], [1]),
        ([("big", "=", None)], []),
        ([("big", "=", 9007199254740993)], [1]),
        ([("big", "=", pa.scalar(2))], [2]),
        ([("price", "=", decimal.Decimal("1.250"))], [1]),
        ([("ratio", "=", 0.1)], [2]),
        ([("ratio", ">", float("inf"))], [1]),
        ([("ratio", "=", float("nan"))], [1]),
        ([("raw", "=", b"\0\xff")], [1]),
        ([("day", "<=", date(1, 1, 1))], [2]),
        ([("clock", ">", time(23, 59, 59))], [1]),
        ([("clock", "=", timedelta(hours=24, seconds=-1, microseconds=1))], [1]),
        ([("local", "=", datetime(2021, 3, 28, 2, 30, 0, 123))], [1]),
        ([("local", "=", datetime(2021, 3, 28, 7, 30, 0, 123, timezone(timedelta(hours=5))))], [1]),
        ([("instant", "=", datetime(2021, 11, 7, 1, 30, tzinfo=timezone(timedelta(hours=-4))))], [1]),
        ([("uid", "=", uuid.UUID("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"))], [1]),
        (col("flag"), [1]),
        (~col("flag") | col("flag").eq_null_safe(None), [2, 3]),
        ((col("id") == col("big")) & col("id").between(2, 2), [2]),
        (col("note").ends_with("%") & col("note").starts_with("é") & col("note").contains("é%"), [1]),
        (col("note").like("_\\%"), [1]),
        (col("note").is_not_null(), [1, 2]),
    ],
)
def test_filters(url, given, expected):
    assert ids(url, filter=given) == expected


def test_the_scalars_of_numpy_and_pandas_are_values(url):
    import numpy
    import pandas

    moment = "2021-03-28T02:30:00.000123"
    assert ids(url, filter=[("id", "in", numpy.array([1, 2])), ("flag", "=", numpy.True_)]) == [1]
    assert ids(url, filter=col("local") == numpy.datetime64(moment, "ns")) == [1]
    assert ids(url, filter=col("local") < pandas.Timestamp(f"{moment}001")) == [1, 2]
    assert ids(url, filter=col("local") > numpy.datetime64("2021-03-28T02")) == [1]
    assert ids(url, filter=col("clock") < numpy.timedelta64(1, "ns")) == [2]
    assert ids(url, filter=col("id").isin(pandas.Series([2, None], dtype="Int64"))) == [2]


def test_a_duration_is_not_compared_with_the_text_of_an_interval(url):
    with pytest.raises(shardwise.InputError, match=r"^FILTER_INVALID: .*span"):
        shardwise.plan(url, "SELECT interval '2 hours' AS span", filter=("span", "=", timedelta(hours=2)))


def test_a_read_frees_its_cores_without_the_collector(url):
    from shardwise._core import Core

    gc.collect()
    gc.disable()
    try:
        assert shardwise.read(url, "sdk_numbers", num_partitions=3).to_arrow().num_rows == ROWS
        assert eventually(lambda: not any(type(thing) is Core for thing in gc.get_objects()), seconds=5)
    finally:
        gc.enable()


def test_a_long_chain_is_not_a_deep_one(url):
    chain = col("id") == 3
    for number in range(10, 1000):
        chain |= col("id") == number
    assert ids(url, filter=chain) == [3]


def test_order_offset_and_limit(url):
    assert ids(url, order_by='flag DESC NULLS FIRST, "id"') == [3, 1, 2]
    assert ids(url, order_by=[("flag", "descending")]) == [1, 2, 3]
    assert ids(url, order_by=[("flag", "ascending", "at_end"), "id"], offset=1, limit=1) == [1]


def test_a_warning_comes_once_with_the_callers_line(url):
    with pytest.warns(shardwise.ShardwiseWarning, match="third") as warned:
        shardwise.read(url, "SELECT id, id / 3e9 AS third FROM sdk_numbers", num_partitions=3).to_arrow()
    assert [warning.filename for warning in warned] == [__file__]


def test_progress_is_a_function_or_a_bar(url, capsys):
    counts = []
    shardwise.read(url, "sdk_numbers", batch_bytes=100_000, progress=counts.append).to_arrow()
    assert len(counts) > 3
    assert counts == sorted(counts)
    assert counts[-1] == ROWS
    shardwise.write(shardwise.read(url, "sdk_numbers", progress=True), url, "sdk_shown", progress=True)
    shown = capsys.readouterr().err
    assert "Reading: 100%" in shown
    assert "Writing: 100%" in shown


def test_importing_and_planning_from_answers_need_no_other_library():
    code = """
import sys, shardwise, shardwise._embedded
print(sorted({"pandas", "pyspark", "polars", "pyarrow", "wasmtime", "numpy"} & set(sys.modules)))
shardwise.read("sqlite:" + sys.argv[1], "SELECT 1 AS one").to_arrow()
print(sorted({"pandas", "pyspark", "polars"} & set(sys.modules)))"""
    assert subprocess.check_output([sys.executable, "-c", code, "/dev/null"], text=True) == "[]\n[]\n"
