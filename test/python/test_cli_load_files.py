"""Binary files that another implementation wrote, loaded by the CLI."""

import datetime
import subprocess
from decimal import Decimal

import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet
import pytest

from support import ROOT

COLUMNS = {
    "id": pa.array([2**63 - 1, None]),
    "wide": pa.array([Decimal(f"-{'9' * 36}.99"), None], pa.decimal128(38, 2)),
    "kind": pa.array(["é😀", None]).dictionary_encode(),
    "clock": pa.array([datetime.datetime(2024, 1, 31, 1, 2, 3, 4), None], pa.timestamp("ns")),
    "list": pa.array([[1, None], None], pa.list_(pa.int32())),
}
WRITERS = {"parquet": pyarrow.parquet.write_table, "feather": pyarrow.feather.write_feather}


@pytest.mark.parametrize("kind", ["parquet_snappy", "parquet_zstd", "feather_lz4", "feather_zstd"])
def test_every_value_arrives(postgres, tmp_path, kind):
    format, compression = kind.split("_")
    rows = 30_000
    table = pa.table(COLUMNS).take([n % 7 % 2 for n in range(rows)]).append_column("n", pa.array(range(rows)))
    WRITERS[format](table, tmp_path / "data", compression=compression)
    subprocess.run(["node", ROOT / "dist/cli/main.js", "load", tmp_path / "data", postgres.url, kind], check=True)
    assert postgres.sql(f"TABLE {kind} ORDER BY n") == [list(row.values()) for row in table.to_pylist()]
