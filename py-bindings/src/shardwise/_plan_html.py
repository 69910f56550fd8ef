"""A plan as a notebook shows it."""

import html
from collections.abc import Iterable, Sequence

from ._exchange import Json

MOST_ROWS = 50


def _row(tag: str, cells: Iterable[object]) -> str:
    # The last class keeps Jupyter from reading $...$ as mathematics.
    start = f'<{tag} style="text-align: left; vertical-align: top" class="tex2jax_ignore mathjax_ignore">'
    return "<tr>" + "".join(f"{start}{html.escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"


def _paragraph(text: str) -> str:
    return f'<p class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</p>'


def _table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    if not rows:
        return ""
    body = "".join(_row("td", cells) for cells in rows[:MOST_ROWS])
    rest = _paragraph(f"And {len(rows) - MOST_ROWS:,} more.") if len(rows) > MOST_ROWS else ""
    return f"<table><thead>{_row('th', header)}</thead><tbody>{body}</tbody></table>{rest}"


def _partition(number: int, partition: Json) -> list[object]:
    rows = partition["estimatedRows"]
    return [number, partition["endpoint"], "unknown" if rows is None else f"{rows:,.0f}", partition["sql"]]


def plan_html(plan: Json, text: str) -> str:
    columns = [[field["name"], field["databaseType"], field["type"]] for field in plan["schema"]]
    steps = [[step["filter"], step["verdict"], step["reason"]] for step in plan["filters"]]
    steps += [[step["operation"], step["verdict"], step["reason"]] for step in plan["operations"]]
    splits = [[place["endpoint"], place["split"], place["reason"]] for place in plan["endpoints"]]
    partitions = [_partition(number, partition) for number, partition in enumerate(plan["partitions"], 1)]
    parts = [
        f"<strong>{_paragraph(text.splitlines()[0])}</strong>",
        _table(["Column", "In the database", "In Arrow"], columns),
        _table(["Filter or operation", "Verdict", "Reason"], steps),
        _table(["Database", "Split", "Reason"], splits),
        _table(["Partition", "Database", "Estimated rows", "SQL"], partitions),
        *map(_paragraph, filter(None, [plan["route"]["reason"], plan["consistency"]])),
        *(_paragraph(f"Warning: {warning}") for warning in plan["warnings"]),
    ]
    return f"<div>{''.join(parts)}</div>"
