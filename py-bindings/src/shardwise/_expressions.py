"""The builder of filters. It only spells the tree, which the core checks."""

from collections.abc import Iterable
from typing import NoReturn

from ._errors import coded_error
from ._exchange import Json
from ._literals import to_literal


class Expression:
    """A condition on rows, which means what it means in Spark. Combine them with ``&``, ``|`` and ``~``."""

    def __init__(self, tree: Json) -> None:
        self._tree = tree

    def __and__(self, other: "Expression") -> "Expression":
        return self._joined("and", other)

    def __or__(self, other: "Expression") -> "Expression":
        return self._joined("or", other)

    def __invert__(self) -> "Expression":
        return Expression({"op": "not", "filter": self._tree})

    def __bool__(self) -> NoReturn:
        advice = "Write (a) & (b), (a) | (b) and ~(a) in place of and, or and not, and between in place of a < b < c."
        raise coded_error("FILTER_INVALID", f"a filter is neither true nor false until rows are read. {advice}")

    def __repr__(self) -> str:
        return f"<shardwise.Expression {self._tree}>"

    def _joined(self, op: str, other: object) -> "Expression":
        """A chain is built in pairs, whose depth should not count."""
        if not isinstance(other, Expression):
            advice = "Put each comparison in parentheses, as in (col('a') > 1) & (col('b') > 2)."
            raise coded_error("FILTER_INVALID", f"& and | join conditions, and one side is not one. {advice}")
        links: list[Json] = []
        for tree in self._tree, other._tree:
            links += tree["filters"] if tree["op"] == op else [tree]
        return Expression({"op": op, "filters": links})


class Column(Expression):
    """Compare it with a value or another column. Alone, it holds where a boolean column is true."""

    def __init__(self, name: str) -> None:
        if not isinstance(name, str):
            raise coded_error("FILTER_INVALID", f"a column's name is text, and this one is a {type(name).__name__}.")
        super().__init__({"op": "=", "column": name, "value": True})
        self._name = name

    def __eq__(self, other: object) -> Expression:  # type: ignore[override]
        return self._compared("=", other)

    def __ne__(self, other: object) -> Expression:  # type: ignore[override]
        return self._compared("!=", other)

    def __lt__(self, other: object) -> Expression:
        return self._compared("<", other)

    def __le__(self, other: object) -> Expression:
        return self._compared("<=", other)

    def __gt__(self, other: object) -> Expression:
        return self._compared(">", other)

    def __ge__(self, other: object) -> Expression:
        return self._compared(">=", other)

    def __rand__(self, other: object) -> Expression:
        return self._joined("and", other)

    def __ror__(self, other: object) -> Expression:
        return self._joined("or", other)

    def eq_null_safe(self, other: object) -> Expression:
        """The equality in which NULL equals NULL."""
        return self._compared("<=>", other)

    def between(self, lowest: object, highest: object) -> Expression:
        """Both ends count."""
        return (self >= lowest) & (self <= highest)

    def isin(self, values: Iterable[object]) -> Expression:
        if isinstance(values, str | bytes) or not isinstance(values, Iterable):
            raise coded_error("FILTER_INVALID", f"the filter's IN on {self._name!r} has no list of values. Give one.")
        return self._test("in", values=[to_literal(value) for value in values])

    def is_null(self) -> Expression:
        return self._test("isNull")

    def is_not_null(self) -> Expression:
        return self._test("isNotNull")

    def like(self, pattern: str) -> Expression:
        """``%`` is any text and ``_`` any character. A backslash takes the meaning from either."""
        return self._test("like", value=to_literal(pattern))

    def starts_with(self, text: str) -> Expression:
        return self._test("startsWith", value=to_literal(text))

    def ends_with(self, text: str) -> Expression:
        return self._test("endsWith", value=to_literal(text))

    def contains(self, text: str) -> Expression:
        return self._test("contains", value=to_literal(text))

    def _compared(self, op: str, other: object) -> Expression:
        if isinstance(other, Column):
            return self._test(op, otherColumn=other._name)
        return self._test(op, value=to_literal(other))

    def _test(self, op: str, **members: object) -> Expression:
        return Expression({"op": op, "column": self._name, **members})


def col(name: str) -> Column:
    """A column in a filter: ``(col("total") > 100) & ~col("note").starts_with("test")``."""
    return Column(name)
