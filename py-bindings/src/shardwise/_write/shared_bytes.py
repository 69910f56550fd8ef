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
_LIST_VIEWS = (pa.ListViewArray, pa.LargeListViewArray)
_LISTS = (pa.ListArray, pa.LargeListArray, pa.FixedSizeListArray, *_LIST_VIEWS)


def _numbers(array: pa.Array, kind: pa.DataType, count: int, first: int) -> pa.Array:
    return pa.Array.from_buffers(kind, count, [None, array.buffers()[1]], offset=first)


def _picked(array: pa.Array, places: pa.Array | None) -> pa.Array:
    return array if places is None else array.take(places)


def _totals(sizes: pa.Array) -> pa.Array:
    """The sum of the sizes before each place, and then of all."""
    import pyarrow.compute as pc

    return pc.cumulative_sum(pa.concat_arrays([pa.array([0], pa.int64()), sizes.cast(pa.int64()).fill_null(0)]))


def _list_sizes(lists: pa.Array, places: pa.Array | None) -> pa.Array:
    """Each item counts for a byte more than it has, as empty ones take room too."""
    import pyarrow.compute as pc

    if isinstance(lists, pa.FixedSizeListArray):
        length = lists.type.list_size
        offsets = pc.add(_totals(pa.repeat(length, len(lists))), lists.offset * length)
    else:
        offsets = lists.offsets
    starts = _picked(offsets[: len(lists)], places)
    ends = _picked(pc.add(offsets, lists.sizes) if isinstance(lists, _LIST_VIEWS) else offsets[1:], places)
    first, end = pc.min(starts).as_py() or 0, pc.max(ends).as_py() or 0
    totals = _totals(_sizes(lists.values[first:end]))
    items = pc.subtract(totals.take(pc.subtract(ends, first)), totals.take(pc.subtract(starts, first)))
    return pc.add(items, pc.subtract(ends, starts))


def _sizes(values: pa.Array, places: pa.Array | None = None) -> pa.Array:
    """The bytes of the values at those places, or of all. Numbers and times count for nothing."""
    import pyarrow.compute as pc

    count, first = len(values), values.offset
    if count == 0:
        return pa.repeat(0, 0 if places is None else len(places))
    if isinstance(values, pa.ExtensionArray):
        return _sizes(values.storage, places)
    if isinstance(values, pa.DictionaryArray):
        return _sizes(values.dictionary, _picked(values.indices, places))
    if isinstance(values, pa.RunEndEncodedArray):
        runs = pa.RunEndEncodedArray.from_arrays(values.run_ends, _sizes(values.values))
        return _picked(pc.run_end_decode(runs.slice(first, count)), places)
    if isinstance(values, _LISTS):
        return _list_sizes(values, places)
    if values.type in _VIEW_TYPES:
        words = _numbers(values, pa.int32(), count * _WORDS_PER_VIEW, first * _WORDS_PER_VIEW)
        views = _picked(pa.FixedSizeListArray.from_arrays(words, _WORDS_PER_VIEW), places)
        # The view of a NULL may hold anything.
        return pc.max_element_wise(pc.list_element(views, 0), 0)
    if values.type in _OFFSET_TYPES:
        offsets = _numbers(values, _OFFSET_TYPES[values.type], count + 1, first)
        return pc.subtract(_picked(offsets[1:], places), _picked(offsets[:-1], places))
    width = values.type.byte_width if pa.types.is_fixed_size_binary(values.type) else 0
    return pa.repeat(width, count if places is None else len(places))


def shared_bytes(array: pa.Array) -> int:
    """The bytes of the array's text, binary values and lists, once each row has a copy of its own."""
    import pyarrow.compute as pc

    return int(pc.sum(_sizes(array)).as_py() or 0)
