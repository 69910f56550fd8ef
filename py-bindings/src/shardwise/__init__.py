"""Moves tables between SQL databases and Arrow. For Spark, see ``shardwise.spark``."""

from ._errors import (
    DatabaseError,
    DataError,
    InputError,
    InstallError,
    NotFoundError,
    ServerConnectionError,
    ShardwiseError,
    ShardwiseWarning,
    WriteUnfinishedError,
)
from ._expressions import Column, Expression, col
from ._filters import Filter
from ._plan import Plan, plan
from ._plan_types import PlanField, PlanFilter, PlanPartition
from ._progress import Progress
from ._request import OrderBy
from ._scan import Scan, read
from ._writing import WriteResult, write

__version__ = "0.1.0"

__all__ = [
    "Column",
    "DataError",
    "DatabaseError",
    "Expression",
    "Filter",
    "InputError",
    "InstallError",
    "NotFoundError",
    "OrderBy",
    "Plan",
    "PlanField",
    "PlanFilter",
    "PlanPartition",
    "Progress",
    "Scan",
    "ServerConnectionError",
    "ShardwiseError",
    "ShardwiseWarning",
    "WriteResult",
    "WriteUnfinishedError",
    "col",
    "plan",
    "read",
    "write",
]
