"""arrow-odbc tells only Arrow's type of a column, from which ODBC's is worked out again."""

import pyarrow as pa

from .._exchange import Json

# ODBC's name and code of each, by how Arrow's name starts.
_ODBC_TYPES = {
    "bool": ("BIT", -7),
    "int8": ("TINYINT", -6),
    "uint8": ("TINYINT", -6),
    "int16": ("SMALLINT", 5),
    "int32": ("INTEGER", 4),
    "int64": ("BIGINT", -5),
    # It calls PostgreSQL's doubles floats too. The core reads ODBC's FLOAT as a double.
    "float": ("FLOAT", 6),
    "double": ("DOUBLE", 8),
    "decimal": ("DECIMAL", 3),
    "date": ("DATE", 91),
    "timestamp": ("TIMESTAMP", 93),
    "time": ("TIME", 92),
    "binary": ("VARBINARY", -3),
    "fixed_size_binary": ("BINARY", -2),
}
# Text may be padded, and is then fetched in a way that keeps the padding.
_TEXT = ("CHAR", 1)
_FRACTION_DIGITS = {"s": 0, "ms": 3, "us": 6, "ns": 9}


def describe(field: pa.Field) -> Json:
    kind = field.type
    name, code = next((odbc for start, odbc in _ODBC_TYPES.items() if str(kind).startswith(start)), _TEXT)
    scale = _FRACTION_DIGITS[kind.unit] if hasattr(kind, "unit") else getattr(kind, "scale", 0)
    precision = getattr(kind, "precision", 0)
    return {"name": field.name, "typeName": name, "sqlType": code, "precision": precision, "scale": scale}


def _fetched_type(kind: pa.DataType) -> pa.DataType:
    if pa.types.is_binary(kind) or pa.types.is_fixed_size_binary(kind):
        return pa.binary()
    # The driver's text has every digit, and the core checks it.
    return pa.float64() if pa.types.is_floating(kind) else pa.string()


def as_fetched(schema: pa.Schema) -> pa.Schema:
    return pa.schema([pa.field(field.name, _fetched_type(field.type)) for field in schema])


def as_answered(schema: pa.Schema) -> pa.Schema:
    """A question's timestamps are not cast, and MariaDB's driver leaves too little room for their text."""
    pairs = zip(schema, as_fetched(schema), strict=True)
    return pa.schema([given if pa.types.is_timestamp(given.type) else fetched for given, fetched in pairs])
