"""What `write` takes in Python. The conformance suite checks its modes and values on every database."""

import random
import sqlite3
import sys
import types
import uuid
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc
import pytest

import shardwise
from shardwise._write.shared_bytes import shared_bytes
from support import eventually


@pytest.fixture
def stored(postgres):
    def stored(data, **options):
        shardwise.write(data, postgres.url, "sdk_written", **options)
        return shardwise.read(postgres.url, "sdk_written").to_arrow()

    yield stored
    postgres.sql("DROP TABLE IF EXISTS sdk_written")
    assert postgres.sql("SELECT tablename FROM pg_tables WHERE tablename LIKE 'shardwise\\_w%'") == []
    assert not postgres.sessions()


TEXTS = ["", None, "é", "a text that is too long to stand inside a view"]
LISTS = [[1, None], None, [], [3]]
LAYOUTS = {
    "large_string": pa.array(TEXTS, pa.large_string()),
    "string_view": pa.array(TEXTS, pa.string_view()),
    "binary_view": pa.array([b"\0", None, b"", b"x" * 20], pa.binary_view()),
    "fixed_binary": pa.array([b"ab", None, b"\0\0", b"cd"], pa.binary(2)),
    "dictionary": pa.array(TEXTS).dictionary_encode(),
    "dictionary_of_views": pa.DictionaryArray.from_arrays([3, None, 1, 0], pa.array(TEXTS, pa.string_view())),
    "run_ends": pc.run_end_encode(pa.array([7, 7, None, 8])),
    "run_ends_of_views": pa.RunEndEncodedArray.from_arrays([1, 4], pa.array(TEXTS[2:], pa.string_view())),
    "boolean": pa.array([True, None, False, True]),
    "unsigned": pa.array([0, None, 2**64 - 1, 1], pa.uint64()),
    "half": pa.array([0.5, None, -2.0, 65504.0]).cast(pa.float16()),
    "decimal256": pa.array([Decimal("1.5"), None, Decimal("-0.1"), Decimal(0)], pa.decimal256(20, 1)),
    "date64": pa.array([date(1969, 12, 31), None, date(2024, 2, 29), date(1, 1, 1)], pa.date64()),
    "zoned": pa.array([datetime(2021, 11, 7, 5, 30, tzinfo=timezone.utc), None, 0, 1000], pa.timestamp("ns", "+02:00")),
    "list": pa.array(LISTS),
    "large_list": pa.array([TEXTS, None, [], ["b"]], pa.large_list(pa.large_string())),
    "list_view": pa.array(LISTS, pa.list_view(pa.int32())),
    "fixed_list": pa.array([[True, None], None, [False, True], [None, None]], pa.list_(pa.bool_(), 2)),
    "nothing": pa.nulls(4),
}


def test_every_layout_from_any_offset(stored):
    generator = random.Random(1)
    whole = pa.table({name: pa.chunked_array([array] * 8) for name, array in LAYOUTS.items()})
    parts = {
        name: column if name.startswith("dict") or name.endswith("views") else column.combine_chunks()
        for name, column in zip(LAYOUTS, whole, strict=True)
    }
    slices = [pa.table(parts).slice(generator.randrange(20), generator.randrange(12)) for _ in range(30)]
    expected = [row for piece in slices for row in piece.to_pylist()]
    assert stored(slices, num_partitions=1).to_pylist() == expected


def test_polars_with_its_own_types(stored):
    import polars

    frame = polars.DataFrame({"note": TEXTS, "kind": polars.Series(TEXTS, dtype=polars.Categorical), "list": LISTS})
    assert stored(frame).to_pylist() == frame.to_dicts()


def test_a_duckdb_relation(stored):
    import duckdb

    relation = duckdb.sql("SELECT range AS id, range::DECIMAL(12,2) AS price FROM range(300000)")
    assert pc.sum(stored(relation)["price"]).as_py() == sum(range(300_000))


def test_pandas_writes_a_named_index_and_no_other(stored):
    import pandas

    key = uuid.UUID(int=5)
    frame = pandas.DataFrame({"id": [1, 2, 3], "ratio": [0.5, None, 1.5], "uid": pandas.array([str(key)] * 3)})
    rows = [{"id": 2, "ratio": None, "uid": str(key)}]
    assert stored(frame[frame["id"] == 2]).to_pylist() == rows
    assert stored(frame.set_index("id").loc[[2]], mode="overwrite").to_pylist() == rows
    assert stored(pa.table({"uid": pa.array([key.bytes, None], pa.uuid())}), mode="overwrite").to_pydict() == {
        "uid": [str(key), None]
    }


def test_pandas_may_be_half_imported_by_another_thread(stored, monkeypatch):
    data = pa.table({"id": [1]})
    monkeypatch.setitem(sys.modules, "pandas", types.ModuleType("pandas"))
    assert stored(data).equals(data)


def test_a_stream_runs_in_the_callers_thread(stored):
    import pandas

    database = sqlite3.connect(":memory:")
    query = "WITH RECURSIVE c(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM c WHERE id < 50) SELECT id FROM c"
    assert stored(pandas.read_sql(query, database, chunksize=7))["id"].to_pylist() == list(range(1, 51))


def test_a_streams_own_error_is_raised_after_the_write_is_undone(stored):
    def failing():
        yield pa.table({"id": range(400_000)})
        raise LookupError("the source broke")

    stored(pa.table({"id": [1]}))
    with pytest.raises(LookupError, match="the source broke"):
        stored(failing(), mode="overwrite")
    assert stored(pa.table({"id": [2]}), mode="ignore").to_pydict() == {"id": [1]}


def test_an_empty_stream_needs_a_schema(stored):
    with pytest.raises(shardwise.InputError, match=r"^OPTION_MISSING"):
        stored([])
    assert stored([], schema=pa.schema({"id": pa.int16()})).schema.types == [pa.int16()]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"id": [1]}, "^OPTION_INVALID: the data is not Arrow's"),
        ([{"id": 1}], "^OPTION_INVALID: the data is not Arrow's"),
        (pa.chunked_array([[1]]), "^OPTION_INVALID: the data is not Arrow's"),
        ([pa.table({"id": [1]}), pa.table({"id": ["1"]})], '^SCHEMA_MISMATCH: a batch has the columns \\("id" text'),
        (pa.table({"point": [{"x": 1}]}), "^SCHEMA_MISMATCH: .*point"),
        (pa.table({"at": pa.array([1], pa.timestamp("ns"))}), "^VALUE_UNREPRESENTABLE: .*at"),
    ],
)
def test_data_that_cannot_be_written_changes_nothing(stored, postgres, data, message):
    with pytest.raises(shardwise.ShardwiseError, match=message):
        stored(data)
    assert postgres.sql("SELECT to_regclass('sdk_written')") == [[None]]


def test_pandas_values_that_would_change_are_refused(stored):
    import pandas

    for values in [1, "a"], pandas.period_range("2024-01", periods=2, freq="M"):
        with pytest.raises(shardwise.DataError, match=r"^SCHEMA_MISMATCH: .*odd"):
            stored(pandas.DataFrame({"odd": values}))


def test_the_result_and_an_upsert_on_listed_columns(postgres, stored):
    stored(pa.table({"a,b": [1, 2], "v": ["x", "y"]}))
    newer = pa.table({"a,b": [2, 3], "v": ["Y", "Z"]})
    result = shardwise.write(newer, postgres.url, "sdk_written", mode="append", upsert=["a,b"])
    assert result == shardwise.WriteResult("upserted", 2)
    assert postgres.sql("SELECT v FROM sdk_written ORDER BY 1") == [["x"], ["Y"], ["Z"]]


@pytest.mark.parametrize(
    "values",
    [
        [date(2020, 1, 1), datetime(2020, 1, 1, 12, 30)],
        [time(12, tzinfo=timezone(timedelta(hours=5)))],
        [datetime(2020, 1, 1, 12), datetime(2020, 1, 1, 12, tzinfo=timezone(timedelta(hours=5)))],
        [[date(2020, 1, 1), datetime(2020, 1, 1, 12, 30)]],
        [Decimal("Infinity")],
    ],
)
def test_objects_that_pyarrow_would_change_are_refused(stored, values):
    import pandas

    with pytest.raises(shardwise.DataError, match=r"^SCHEMA_MISMATCH: the pandas frame"):
        stored(pandas.DataFrame({"odd": pandas.Series(values, dtype=object)}))


def test_an_index_that_a_column_hides_must_equal_it(stored):
    import pandas

    frame = pandas.DataFrame({"id": [1, 2], "day": [date(2020, 1, 1), None]})
    assert stored(frame.set_index("id", drop=False)).to_pydict() == frame.to_dict("list")
    with pytest.raises(shardwise.DataError, match='index "id" differs'):
        stored(frame.rename_axis("id"))


def test_types_that_polars_and_duckdb_would_change_are_refused(stored):
    import duckdb
    import polars

    relations = [
        duckdb.sql(f"SELECT {value} AS odd") for value in ("1::UHUGEINT", "'12:00:00+05'::TIMETZ", "['1'::BIT]")
    ]
    for data in polars.DataFrame({"odd": [uuid.uuid4()]}), *relations:
        with pytest.raises(shardwise.DataError, match=r'^SCHEMA_MISMATCH: the column "odd"'):
            stored(data)
    assert stored(duckdb.sql("SELECT 'BIT'::ENUM('BIT') AS kind")).to_pydict() == {"kind": ["BIT"]}


@pytest.mark.parametrize(
    ("value", "kind"),
    [(1e300, pa.float32()), (2.999, pa.decimal128(5, 2)), (datetime(2020, 1, 1, 12), pa.date32()), (2, pa.bool_())],
)
def test_a_schema_changes_no_value(stored, value, kind):
    with pytest.raises(shardwise.DataError, match=r'^VALUE_UNREPRESENTABLE: column "v"'):
        stored(pa.table({"v": [value]}), schema=pa.schema({"v": kind}))


def test_a_schema_casts_by_name(stored):
    schema = pa.schema({"price": pa.decimal128(5, 2), "id": pa.int16()})
    chunks = [pa.table({"id": [None], "price": [1.15]}), pa.table({"id": [2.0], "price": [Decimal("10.5")]})]
    expected = pa.table({"price": [Decimal("1.15"), Decimal("10.5")], "id": [None, 2]}, schema)
    assert stored(chunks, schema=schema) == expected
    with pytest.raises(shardwise.DataError, match=r"^SCHEMA_MISMATCH: .* and schema has"):
        stored(pa.table({"other": [1]}), schema=schema, mode="append")


def test_a_failed_write_closes_its_source(stored, postgres):
    import duckdb

    stored(pa.table({"id": [1]}))
    endless = shardwise.read(postgres.url, "SELECT generate_series(1, 2000000000) AS id")
    with pytest.raises(shardwise.DatabaseError, match=r"^TABLE_EXISTS") as held:
        stored(batch for batch in endless)
    assert held.traceback
    assert eventually(lambda: not postgres.sessions(), seconds=5)

    relation = duckdb.sql("SELECT 2 AS id")
    with pytest.raises(shardwise.DatabaseError, match=r"^TABLE_EXISTS") as held:
        stored(relation)
    assert stored(relation, mode="append").to_pydict() == {"id": [1, 2]}


def test_a_large_write_takes_as_many_connections_as_its_user_may_have(postgres):
    postgres.sql("CREATE USER thrifty PASSWORD 'thrifty' CONNECTION LIMIT 3; GRANT CREATE ON SCHEMA public TO thrifty")
    url = f"postgresql://thrifty:thrifty@{postgres.url.rpartition('@')[2]}"
    data = shardwise.read(postgres.url, "SELECT id, md5(id::text) FROM generate_series(1, 300000) id").to_arrow()
    shardwise.write(data, url, "thrifty", num_partitions=4, batch_bytes=65_536)
    # One connection conducts the write.
    assert postgres.sql("SELECT count(*), count(DISTINCT xmin::text) FROM thrifty") == [[300_000, 2]]
    postgres.sql("DROP OWNED BY thrifty; DROP USER thrifty")


SHORT = LONG = 20_000
VALUES = ["a", "z" * 1_000_000]
INDICES = pa.array([0] * SHORT + [1] * LONG, pa.int32())


def shared_views():
    views = pa.array(VALUES, pa.string_view())
    _, both, *data = views.buffers()
    repeated = both[:16].to_pybytes() * SHORT + both[16:32].to_pybytes() * LONG
    return pa.Array.from_buffers(views.type, SHORT + LONG, [None, pa.py_buffer(repeated), *data])


SHARING = {
    "dictionary": pa.DictionaryArray.from_arrays(INDICES, pa.array(["", *VALUES])[1:]),
    "dictionary of large": pa.DictionaryArray.from_arrays(INDICES, pa.array(VALUES, pa.large_string())),
    "dictionary of views": pa.DictionaryArray.from_arrays(INDICES, pa.array(["", *VALUES], pa.string_view())[1:]),
    "runs": pa.RunEndEncodedArray.from_arrays([SHORT, SHORT + LONG], VALUES),
    "views": shared_views(),
}


@pytest.mark.parametrize("layout", SHARING)
def test_20_gigabytes_of_one_shared_value_are_not_spelled_out_at_once(stored, layout):
    array = SHARING[layout]
    assert shared_bytes(array[SHORT - 3 : SHORT + 2]) == 2_000_003
    assert shared_bytes(pa.ListArray.from_arrays([0, SHORT - 1, SHORT + 1], array)[1:]) == 1_000_003
    with pytest.raises(shardwise.ShardwiseError, match=r"^VALUE_UNREPRESENTABLE"):
        stored(pa.table({"v": array}), create_table_column_types="v VARCHAR(1)")


VALUE_LISTS = pa.array([["skipped"], *[[value] for value in VALUES]])[1:]
SHARED_LISTS = {
    "dictionary": pa.DictionaryArray.from_arrays(INDICES, VALUE_LISTS),
    "dictionary of fixed size": pa.DictionaryArray.from_arrays(
        INDICES, pa.FixedSizeListArray.from_arrays(pa.array(["skipped", *VALUES]), 1)[1:]
    ),
    "runs": pa.RunEndEncodedArray.from_arrays([SHORT, SHORT + LONG], VALUE_LISTS),
    "views": pa.ListViewArray.from_arrays(INDICES, pa.array([1] * (SHORT + LONG), pa.int32()), pa.array(VALUES)),
}


@pytest.mark.parametrize("layout", SHARED_LISTS)
def test_a_shared_list_is_measured_for_each_row(layout):
    assert shared_bytes(SHARED_LISTS[layout][SHORT - 3 : SHORT + 2]) == 2_000_008
    assert shared_bytes(SHARED_LISTS[layout]) == SHORT * 2 + LONG * 1_000_001


def test_a_shared_value_of_fixed_size_or_of_an_extension_is_measured_for_each_row():
    indices = pa.array([0, 0, 0])
    assert shared_bytes(pa.DictionaryArray.from_arrays(indices, pa.array([b"12345"], pa.binary(5)))) == 15
    wrapped = pa.ExtensionArray.from_storage(pa.opaque(pa.string(), "json", "test"), pa.array(["[1]"]))
    assert shared_bytes(pa.DictionaryArray.from_arrays(indices, wrapped)) == 9
