"""Measures arrays in which many rows can share one value, before that is spelled out for each of them."""

import pyarrow as pa

_WORDS_PER_VIEW = 4
_OFFSET_TYPES = {
    pa.string(): pa.int32(),
    pa.binary(): pa.int32(),
    pa.large_string(): pa.int64(),
    pa.large_binary(): pa.int64(),
}
_VIEW_TYPES = (pa.string_view(), pa.binary_view())


def _numbers(array: pa.Array, kind: pa.DataType, count: int, first: int) -> pa.Array:
    return pa.Array.from_buffers(kind, count, [None, array.buffers()[1]], offset=first)


def _lengths(values: pa.Array, places: pa.Array | None = None) -> pa.Array | None:
    """Of the values at those places, or of all. None unless they are text or binary."""
    import pyarrow.compute as pc

    def picked(array: pa.Array) -> pa.Array:
        return array if places is None else array.take(places)

    count, first = len(values), values.offset
    if count > 0 and values.type in _VIEW_TYPES:
        words = _numbers(values, pa.int32(), count * _WORDS_PER_VIEW, first * _WORDS_PER_VIEW)
        return pc.list_element(picked(pa.FixedSizeListArray.from_arrays(words, _WORDS_PER_VIEW)), 0)
    if count > 0 and values.type in _OFFSET_TYPES:
        offsets = _numbers(values, _OFFSET_TYPES[values.type], count + 1, first)
        return pc.subtract(picked(offsets[1:]), picked(offsets[:-1]))
    return None


def shared_bytes(array: pa.Array) -> int:
    """The bytes of text and binary values that the array's rows refer to by an index, a run or a view."""
    import pyarrow.compute as pc

    lengths = None
    if isinstance(array, pa.DictionaryArray):
        lengths = _lengths(array.dictionary, array.indices)
    elif isinstance(array, pa.RunEndEncodedArray):
        if (of_runs := _lengths(array.values)) is not None:
            runs = pa.RunEndEncodedArray.from_arrays(array.run_ends, of_runs)
            lengths = pc.run_end_decode(runs.slice(array.offset, len(array)))
    elif isinstance(
        array, pa.ListArray | pa.LargeListArray | pa.ListViewArray | pa.LargeListViewArray | pa.FixedSizeListArray
    ):
        return shared_bytes(array.flatten())
    elif array.type in _VIEW_TYPES:
        lengths = _lengths(array)
    # The view of a NULL may hold anything.
    return 0 if lengths is None else max(int(pc.sum(lengths).as_py() or 0), 0)
