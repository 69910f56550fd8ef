"""The vendor's client keeps the stand-in honest, and is the reference for records and for their workers."""

import datetime
import random
import uuid

import gpudb
import pytest

EPOCH = datetime.datetime(1970, 1, 1)
ROWS = 60


def moment(rng):
    return EPOCH + datetime.timedelta(milliseconds=rng.randrange(-(10**13), 2 * 10**13))


def word(rng, longest):
    return "".join(rng.choices("abcXYZ019 _", k=rng.randint(0, longest)))


def fraction(rng, whole_digits):
    return f"{rng.choice(['', '-'])}{rng.randrange(1, 10**whole_digits)}.{rng.randrange(100):02}{rng.randint(1, 9)}"


# For each column: its type, how Spark makes a value of its text, and a random value as the client takes it.
COLUMNS = {
    "flag": ("BOOLEAN", "CAST({} AS BOOLEAN)", lambda rng: rng.randint(0, 1)),
    "tiny": ("TINYINT", "CAST({} AS TINYINT)", lambda rng: rng.randint(-128, 127)),
    "small": ("SMALLINT", "CAST({} AS SMALLINT)", lambda rng: rng.randint(-(2**15), 2**15 - 1)),
    "whole": ("INTEGER", "CAST({} AS INT)", lambda rng: rng.randint(-(2**31), 2**31 - 1)),
    "big": ("BIGINT", "CAST({} AS BIGINT)", lambda rng: rng.randint(-(2**63), 2**63 - 1)),
    "huge": ("UNSIGNED BIGINT", "CAST({} AS DECIMAL(20,0))", lambda rng: str(rng.randrange(2**64))),
    "single": ("REAL", "CAST({} AS FLOAT)", lambda rng: rng.choice([-0.0, rng.randint(-999, 999) / 8])),
    "wide": ("DOUBLE", "CAST({} AS DOUBLE)", lambda rng: rng.uniform(-1e9, 1e9)),
    "price": ("DECIMAL(12,4)", "CAST({} AS DECIMAL(12,4))", lambda rng: fraction(rng, 8)),
    "fortune": ("DECIMAL(27,5)", "CAST({} AS DECIMAL(27,5))", lambda rng: fraction(rng, 22)),
    "code": ("VARCHAR(32)", "{}", lambda rng: word(rng, 32)),
    "note": ("VARCHAR", "{}", lambda rng: word(rng, 90)),
    "birthday": ("DATE", "CAST({} AS DATE)", lambda rng: moment(rng).date().isoformat()),
    "clock": ("TIME", "{}", lambda rng: moment(rng).time().isoformat("milliseconds")),
    "wall": ("DATETIME", "CAST({} AS TIMESTAMP_NTZ)", lambda rng: moment(rng).isoformat(" ", "milliseconds")),
    "instant": ("TIMESTAMP", "timestamp_millis(CAST({} AS BIGINT))", lambda rng: rng.randrange(-(10**13), 10**13)),
    "address": ("IPV4", "{}", lambda rng: ".".join(str(rng.randrange(256)) for _ in range(4))),
    "token": ("UUID", "{}", lambda rng: str(uuid.UUID(int=rng.getrandbits(128)))),
}


def random_rows(seed):
    rng = random.Random(seed)
    return [[None if rng.random() < 0.05 else make(rng) for *_, make in COLUMNS.values()] for _ in range(ROWS)]


def create(kinetica, table, key):
    definitions = ", ".join(f"{name} {declared}" for name, (declared, *_) in COLUMNS.items())
    kinetica.sql(f"CREATE TABLE {table} ({definitions}, SHARD KEY ({key}))")


def ingest(kinetica, table, rows):
    client = kinetica.client
    record_type = gpudb.GPUdbTable(name=table, db=client).get_table_type()
    ingestor = gpudb.GPUdbIngestor(client, table, record_type, 1000, workers=gpudb.GPUdbWorkerList(client))
    ingestor.insert_records(rows)
    ingestor.flush()
    return ingestor.get_count_inserted()


def placed_records(kinetica):
    return sorted((record, insert["rank"]) for insert in kinetica.inserts() for record in insert["records"])


def test_the_client_inserts_and_queries_through_the_stand_in(kinetica):
    rows = random_rows(0)
    create(kinetica, "by_client", "whole")
    assert ingest(kinetica, "ki_home.by_client", rows) == ROWS
    plain = [place for place, name in enumerate(COLUMNS) if name in ("whole", "big", "wide", "code", "note", "instant")]
    found = kinetica.rows("SELECT whole, big, wide, code, note, instant FROM by_client")
    assert sorted(found, key=str) == sorted(([row[place] for place in plain] for row in rows), key=str)


# A wrong byte anywhere in a key sends two rows of three to another worker.
@pytest.mark.parametrize("key", [", ".join(COLUMNS), "note"])
def test_records_and_workers_are_the_clients_own(spark, kinetica, key):
    table = f"ki_home.compared_{len(key)}"
    rows = random_rows(key)
    create(kinetica, table, key)
    kinetica.requests()
    ingest(kinetica, table, rows)
    theirs = placed_records(kinetica)

    texts = [[None if value is None else str(value) for value in row] for row in rows]
    frame = spark.createDataFrame(texts, ", ".join(f"{name} string" for name in COLUMNS))
    frame = frame.selectExpr(*(f"{cast.format(name)} AS {name}" for name, (_, cast, _) in COLUMNS.items()))
    options = {**kinetica.properties, "table.name": table, "ingester.multi_head": "true", "atomic": "false"}
    frame.write.format("kinetica").options(**options).save()
    assert placed_records(kinetica) == theirs
    assert {rank for _, rank in theirs} == {1, 3, 4}
