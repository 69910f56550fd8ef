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
from ._plan import Plan, plan
from ._scan import Scan, read
from ._writing import WriteResult, write

__version__ = "0.1.0"

__all__ = [
    "Column",
    "DataError",
    "DatabaseError",
    "Expression",
    "InputError",
    "InstallError",
    "NotFoundError",
    "Plan",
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
