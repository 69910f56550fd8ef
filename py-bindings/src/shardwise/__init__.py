"""Moves tables between SQL databases and Spark or Arrow. For Spark, see ``shardwise.spark``."""

from ._errors import ShardwiseError
from ._plan import Plan, plan

__all__ = ["Plan", "ShardwiseError", "plan"]
