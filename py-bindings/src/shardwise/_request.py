"""Spells a call's arguments as the core's request. The core checks them."""

import os
from collections.abc import Iterable, Mapping, Sequence

from ._errors import coded_error
from ._exchange import Json
from ._filters import Filter, not_a_filter, to_trees

OrderBy = str | Sequence[str | tuple[str, ...]]


def this_host() -> Json:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return {"kind": "python", "parallelism": cores or 1}


def _option_value(value: object) -> object:
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Mapping):
        return {}
    if not isinstance(value, Iterable) or isinstance(value, bytes):
        return str(value)
    items = [str(item) for item in value]
    # A set's order differs from one process to the next.
    return sorted(items) if isinstance(value, set | frozenset) else items


def host_options(url: object, table: object, options: Mapping[str, object]) -> Json:
    return {name: _option_value(value) for name, value in {"url": url, "table": table, **options}.items()}


def _sort_key(key: object) -> object:
    """Text is the core's to read. A tuple has pyarrow's words."""
    match key:
        case str():
            return key
        case (str() as column, "ascending" | "descending" as direction):
            return {"column": column, "descending": direction == "descending"}
        case (str() as column, "ascending" | "descending" as direction, "at_start" | "at_end" as nulls):
            return {"column": column, "descending": direction == "descending", "nullsFirst": nulls == "at_start"}
    example = "'total DESC, id', or [('total', 'descending'), 'id']"
    raise coded_error("OPTION_INVALID", f"order_by has the key {key!r}. Write {example}.")


def _names(columns: object) -> object:
    if isinstance(columns, Iterable) and not isinstance(columns, str):
        return [name if isinstance(name, str) else None for name in columns]
    return _option_value(columns)


def read_request(
    url: str | None,
    table: str | None,
    columns: Iterable[str] | None,
    filter: Filter | None,
    order_by: OrderBy | None,
    limit: int | None,
    offset: int | None,
    options: Mapping[str, object],
) -> Json:
    for name in "where", "filters":
        if name in options:
            raise not_a_filter(f"Python has no option {name}")
    keys = order_by if isinstance(order_by, list | tuple) else [order_by]
    return {
        "host": this_host(),
        "options": host_options(url, table, options),
        "columns": _names(columns),
        "filters": to_trees(filter),
        "orderBy": None if order_by is None else [_sort_key(key) for key in keys],
        "limit": _option_value(limit),
        "offset": _option_value(offset),
    }
