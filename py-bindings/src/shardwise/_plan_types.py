from typing import Literal, TypedDict


class PlanField(TypedDict):
    name: str
    type: str
    """The Arrow type, such as ``int64``, ``decimal(15,2)`` or ``list<text>``."""
    nullable: bool
    databaseType: str
    sparkType: str


class PlanFilter(TypedDict):
    filter: str
    verdict: Literal["exact", "rechecked", "local"]
    reason: str


class PlanPartition(TypedDict):
    endpoint: str
    """The database's URL, without its login."""
    sql: str
    preferredHosts: list[str]
    estimatedRows: float | None
