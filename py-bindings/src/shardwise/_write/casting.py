"""Gives a batch the schema of its write, if every value survives that."""

import pyarrow as pa

from .._errors import coded_error
from .arrow_types import plain_array, plain_type, type_name


def _outline(schema: pa.Schema) -> str:
    return ", ".join(f'"{field.name}" {type_name(plain_type(field.type))}' for field in schema)


def _are_equal(left: pa.Array, right: pa.Array) -> bool:
    if pa.types.is_floating(left.type):
        # NaN equals nothing, and its text does.
        left, right = left.cast(pa.string()), right.cast(pa.string())
    return bool(left.equals(right))


def _cast_back(array: pa.Array, kind: pa.DataType) -> pa.Array:
    # Arrow's own way from a decimal does not always give the nearest float.
    is_by_text = pa.types.is_decimal(array.type) and pa.types.is_floating(kind)
    return (array.cast(pa.string()) if is_by_text else array).cast(kind)


def _exactly_as(field: pa.Field, column: pa.Array) -> pa.Array:
    given, wanted = plain_array(column, plain_type(column.type)), plain_type(field.type)
    if given.type == wanted:
        return given
    if given.null_count == len(given):
        return pa.nulls(len(given), wanted)
    try:
        cast = given.cast(wanted)
        if _are_equal(_cast_back(cast, given.type), given):
            return cast
    except pa.ArrowException:
        pass
    problem = (
        f'column "{field.name}" has a value of {type_name(given.type)} that {type_name(wanted)} cannot hold as it is'
    )
    raise coded_error("VALUE_UNREPRESENTABLE", f"{problem}. Set schema to give it a type that can.")


def _may_drift(given: pa.DataType, first: pa.DataType) -> bool:
    """pandas' chunks get such types from the values that they happen to have."""
    are_decimals = pa.types.is_decimal(given) and pa.types.is_decimal(first)
    return are_decimals or given == pa.null() or type_name(plain_type(given)) == type_name(plain_type(first))


def fitted(batch: pa.RecordBatch, schema: pa.Schema, is_given: bool) -> pa.RecordBatch:
    """A schema that the user has not given is that of the first batch."""
    if batch.schema == schema or _outline(batch.schema) == _outline(schema):
        return batch
    names = batch.schema.names
    has_names = sorted(names) == sorted(schema.names) and len(set(names)) == len(names)
    if not has_names or not (is_given or all(_may_drift(batch[field.name].type, field.type) for field in schema)):
        other = "schema has" if is_given else "the data began with"
        problem = f"a batch has the columns ({_outline(batch.schema)}), and {other} ({_outline(schema)})"
        raise coded_error("SCHEMA_MISMATCH", f"{problem}. Give batches the same names, and set schema if types differ.")
    return pa.RecordBatch.from_arrays([_exactly_as(field, batch[field.name]) for field in schema], schema.names)
