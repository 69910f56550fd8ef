"""Names pyarrow's types for the core, and turns arrays into the plain layouts that it takes."""

import pyarrow as pa

_UNITS = {"s": "[s]", "ms": "[ms]", "us": "", "ns": "[ns]"}
_NAMES = {"bool": "boolean", "float": "float32", "double": "float64", "string": "text", "date32[day]": "date"}
_PLAIN_TYPES = {
    "large_string": pa.string(),
    "string_view": pa.string(),
    "large_binary": pa.binary(),
    "binary_view": pa.binary(),
    "halffloat": pa.float32(),
}
# Of any other extension, such as a pandas period, the stored values would mean something else.
_EXTENSIONS = {"arrow.uuid": pa.string(), "arrow.json": pa.string(), "arrow.bool8": pa.bool_()}
_LISTS = (pa.ListType, pa.LargeListType, pa.FixedSizeListType, pa.ListViewType, pa.LargeListViewType)
MOST_DECIMAL_DIGITS = 38


def plain_type(kind: pa.DataType) -> pa.DataType:
    """The type that holds the same values in a layout of the core's, if there is one."""
    if isinstance(kind, pa.DictionaryType | pa.RunEndEncodedType):
        return plain_type(kind.value_type)
    if isinstance(kind, pa.BaseExtensionType):
        return _EXTENSIONS.get(kind.extension_name, kind)
    if isinstance(kind, _LISTS) and not isinstance(kind, pa.MapType):
        return pa.list_(plain_type(kind.value_type))
    if pa.types.is_decimal(kind):
        return pa.decimal128(kind.precision, kind.scale) if kind.precision <= MOST_DECIMAL_DIGITS else kind
    return pa.binary() if pa.types.is_fixed_size_binary(kind) else _PLAIN_TYPES.get(str(kind), kind)


def type_name(kind: pa.DataType) -> str:
    """The core's name for a plain type (docs/wasm-boundary.md), or Arrow's own for one that cannot be written."""
    if pa.types.is_list(kind):
        return f"list<{type_name(kind.value_type)}>"
    if pa.types.is_decimal128(kind):
        return f"decimal({kind.precision},{kind.scale})"
    if pa.types.is_timestamp(kind):
        return ("timestamptz" if kind.tz else "timestamp") + _UNITS[kind.unit]
    if pa.types.is_time(kind) or pa.types.is_duration(kind):
        return ("time" if pa.types.is_time(kind) else "duration") + _UNITS[kind.unit]
    return "date[ms]" if pa.types.is_date64(kind) else _NAMES.get(str(kind), str(kind))


def _decoded(array: pa.Array) -> pa.Array:
    """Arrow cannot pick from an array of views, so a dictionary of them is first given offsets."""
    import pyarrow.compute as pc

    if isinstance(array, pa.RunEndEncodedArray):
        values = plain_array(array.values, plain_type(array.type))
        whole = pa.RunEndEncodedArray.from_arrays(array.run_ends, values)
        return pc.run_end_decode(whole.slice(array.offset, len(array)))
    if not pa.types.is_string_view(array.type.value_type) and not pa.types.is_binary_view(array.type.value_type):
        return array.dictionary_decode()
    return array.dictionary.cast(pa.large_binary()).take(array.indices).cast(plain_type(array.type))


def _as_list(array: pa.Array, kind: pa.DataType) -> pa.Array:
    import pyarrow.compute as pc

    ends = pc.cumulative_sum_checked(pc.list_value_length(array).fill_null(0).cast(pa.int32()))
    offsets = pa.concat_arrays([pa.array([0], pa.int32()), ends])
    return pa.ListArray.from_arrays(offsets, plain_array(array.flatten(), kind.value_type), mask=array.is_null())


def plain_array(array: pa.Array, kind: pa.DataType) -> pa.Array:
    """``kind`` is the plain type of the array's."""
    if array.type == kind:
        return array
    if isinstance(array, pa.DictionaryArray | pa.RunEndEncodedArray):
        return plain_array(_decoded(array), kind)
    if pa.types.is_list(kind):
        return _as_list(array, kind)
    if isinstance(array, pa.UuidArray):
        return pa.array([value and str(value) for value in array.to_pylist()], kind)
    if isinstance(array, pa.ExtensionArray):
        return plain_array(array.storage, kind)
    if pa.types.is_large_string(array.type) or pa.types.is_large_binary(array.type):
        # A slice from beyond 2 GiB has offsets that 32 bits cannot hold, until it is copied.
        array = pa.concat_arrays([array])
    return array.cast(kind)
