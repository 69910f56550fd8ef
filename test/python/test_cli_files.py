"""The CLI's binary files, read by another implementation."""

import datetime
import subprocess
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet
import pytest

from support import ROOT

COLUMNS = {
    "flag": ("true", pa.bool_(), True),
    "small": ("-3::int2", pa.int16(), -3),
    "big": ("9223372036854775807", pa.int64(), 2**63 - 1),
    "single": ("0.5::real", pa.float32(), 0.5),
    "price": ("(-12.34)::numeric(9,2)", pa.decimal128(9, 2), Decimal("-12.34")),
    "wide": (f"(-{'9' * 36}.99)::numeric(38,2)", pa.decimal128(38, 2), Decimal(f"-{'9' * 36}.99")),
    "a.b": ("'é😀'::text", pa.string(), "é😀"),
    "bytes": (r"'\x00ff'::bytea", pa.binary(), b"\0\xff"),
    "day": ("date '1500-01-02'", pa.date32(), datetime.date(1500, 1, 2)),
    "clock": ("time '01:02:03.000004'", pa.time64("us"), datetime.time(1, 2, 3, 4)),
    "local": ("timestamp '9999-01-01 00:00:00.000001'", pa.timestamp("us"), datetime.datetime(9999, 1, 1, 0, 0, 0, 1)),
    "instant": (
        "timestamptz '2020-01-01Z'",
        pa.timestamp("us", "UTC"),
        datetime.datetime(2020, 1, 1, tzinfo=datetime.timezone.utc),
    ),
    "list": ("ARRAY[1, NULL]", pa.list_(pa.int32()), [1, None]),
}
READERS = {"parquet": pyarrow.parquet.read_table, "arrow": lambda path: pa.ipc.open_file(path).read_all()}


@pytest.mark.parametrize("rows", [0, 2, 100_000])
@pytest.mark.parametrize("format", READERS)
def test_pyarrow_reads_the_same_types_and_values(postgres, tmp_path, format, rows):
    items = ", ".join(f'{sql} AS "{name}"' for name, (sql, _, _) in COLUMNS.items())
    query = f"SELECT v.* FROM generate_series(1, {rows}) n LEFT JOIN (SELECT {items}) v ON n % 2 = 1 ORDER BY n"
    path = tmp_path / f"out.{format}"
    subprocess.run(["node", ROOT / "dist/cli/main.js", "read", postgres.url, query, "--out", path], check=True)

    table = READERS[format](path)
    table.validate(full=True)
    expected = {name: pa.array([value, None] * (rows // 2), kind) for name, (_, kind, value) in COLUMNS.items()}
    assert table.equals(pa.table(expected))
