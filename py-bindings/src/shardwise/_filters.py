"""Turns the forms of ``filter`` into the core's trees."""

import operator
from collections.abc import Callable, Sequence
from typing import Any

from ._errors import ShardwiseError, coded_error
from ._exchange import Json
from ._expressions import Column, Expression

Condition = Expression | tuple[str, str, Any]
Filter = Condition | Sequence[Condition | Sequence[Condition]]

MAX_DEPTH = 200

_OPERATORS: dict[str, Callable[[Column, Any], Expression]] = {
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "in": Column.isin,
    "not in": lambda column, values: ~column.isin(values),
}


def not_a_filter(problem: str) -> ShardwiseError:
    forms = "[('total', '>', 100)], or shardwise.col('total') > 100. For SQL, give a SELECT in place of the table"
    return coded_error("FILTER_INVALID", f"{problem}. Write filter={forms}.")


def _is_condition(given: object) -> bool:
    if isinstance(given, list | tuple):
        return len(given) > 0 and isinstance(given[0], str)
    return True


def _check_depth(tree: Json, depth: int = 0) -> None:
    """The core has the same limit, but Python's stack must not overflow on the way there."""
    if depth > MAX_DEPTH:
        raise coded_error("LIMIT_EXCEEDED", f"the filter is nested more than {MAX_DEPTH} deep. Flatten it.")
    for part in [tree["filter"]] if "filter" in tree else tree.get("filters", []):
        _check_depth(part, depth + 1)


def _tree(condition: object) -> Json:
    if isinstance(condition, Expression):
        _check_depth(condition._tree)
        return condition._tree
    if not isinstance(condition, list | tuple) or len(condition) != 3 or not _is_condition(condition):
        kind = f"{type(condition).__module__}.{type(condition).__name__}".removeprefix("builtins.")
        raise not_a_filter(f"the filter has a {kind} that is not (column, operator, value)")
    name, sign, value = condition
    build = _OPERATORS.get(str(sign).lower())
    if build is None:
        advice = f"Give one of {', '.join(_OPERATORS)}. shardwise.col has NULL tests and patterns."
        raise coded_error("FILTER_INVALID", f"the filter has the operator {sign!r}. {advice}")
    return build(Column(name), value)._tree


def to_trees(given: Any) -> list[Json]:
    """All of them must hold. As in pyarrow, a list is an AND, and a list of lists an OR of those."""
    if given is None:
        return []
    if _is_condition(given):
        return [_tree(given)]
    if all(map(_is_condition, given)):
        return [_tree(condition) for condition in given]
    if any(_is_condition(group) or not group for group in given):
        raise not_a_filter("the filter has an empty list, or mixes conditions with lists of them")
    return [{"op": "or", "filters": [{"op": "and", "filters": list(map(_tree, group))} for group in given]}]
