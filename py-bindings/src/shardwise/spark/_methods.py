"""The methods of the IRIS connector. ``install`` copies them from these classes to PySpark's."""

from __future__ import annotations

import contextlib
import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, overload

from pyspark.sql import SparkSession

from . import _result_row
from ._address import Address, login_options
from ._dataset import Dataset
from ._jars import is_classic
from ._models import save_model
from ._result_row import ResultRow

if TYPE_CHECKING:
    from pyspark import RDD
    from pyspark import SparkContext as Context
    from pyspark.ml import PipelineModel as Model
    from pyspark.sql import DataFrame
    from pyspark.sql import DataFrameReader as Reader
    from pyspark.sql import DataFrameWriter as Writer
    from pyspark.sql import SparkSession as Session
    from pyspark.sql.types import StructType
else:
    # Only a type checker needs the bases, and a client of Spark Connect lacks some of them.
    Context = Model = Reader = Writer = Session = object

T = TypeVar("T")
Flag = bool | str
Format = Callable[[ResultRow], T]


def _by_instance(mfpi: int = 1) -> dict[str, Any]:
    return {"mfpi": mfpi}


def _by_column(column: str, lo: object, hi: object, partitions: int) -> dict[str, Any]:
    return {"partitionColumn": column, "lowerBound": str(lo), "upperBound": str(hi), "numPartitions": partitions}


def _split_options(*args: Any, **named: Any) -> dict[str, Any]:
    for form in (_by_instance, _by_column):
        with contextlib.suppress(TypeError):
            return form(*args, **named)
    raise TypeError("after the text, give mfpi, or else column, lo, hi and partitions")


class IrisReader(Reader):
    def address(self, url: Address | str, user: str = "", password: str = "") -> IrisReader:
        self.options(**login_options(url, user, password))
        return self

    @overload
    def iris(self, text: str, mfpi: int = 1) -> DataFrame: ...
    @overload
    def iris(self, text: str, column: str, lo: object, hi: object, partitions: int) -> DataFrame: ...
    def iris(self, text: str, *args: Any, **named: Any) -> DataFrame:
        """Reads a table or a SELECT. ``mfpi`` and ``partitions`` count for each instance."""
        return self.format("iris").options(query=text, **_split_options(*args, **named)).load()


class IrisWriter(Writer):
    def address(self, url: Address | str, user: str = "", password: str = "") -> IrisWriter:
        self.options(**login_options(url, user, password))
        return self

    def description(self, text: str) -> IrisWriter:
        self.option("description", text)
        return self

    def publicRowID(self, flag: Flag = True) -> IrisWriter:
        self.option("publicrowid", flag)
        return self

    def shard(self, *columns: Flag | Sequence[str]) -> IrisWriter:
        """Takes a flag, or the columns of the key. With neither, the system assigns a key."""
        names = [name for part in columns for name in ([part] if isinstance(part, bool | str) else part)]
        self.option("shard", ",".join(map(str, names)) or "true")
        return self

    def autobalance(self, flag: Flag = True) -> IrisWriter:
        self.option("autobalance", flag)
        return self

    def iris(self, table: str) -> None:
        self.format("iris").option("dbtable", table).save()


class IrisSession(Session):
    if TYPE_CHECKING:

        @property
        def read(self) -> IrisReader: ...
        @property
        def sparkContext(self) -> IrisContext: ...

    @overload
    def dataframe(self, text: str, mfpi: int = 1) -> DataFrame: ...
    @overload
    def dataframe(self, text: str, column: str, lo: object, hi: object, partitions: int) -> DataFrame: ...
    def dataframe(self, text: str, *args: Any, **named: Any) -> DataFrame:
        """The same as ``read.iris``."""
        return self.read.iris(text, *args, **named)

    @overload
    def dataset(self, cls: type[T], text: str, mfpi: int = 1) -> Dataset[T]: ...
    @overload
    def dataset(self, cls: type[T], text: str, column: str, lo: object, hi: object, partitions: int) -> Dataset[T]: ...
    def dataset(self, cls: type[T], text: str, *args: Any, **named: Any) -> Dataset[T]:
        """The same, checked against a dataclass or a named tuple, and yielding its instances."""
        return Dataset(cls, self.dataframe(text, *args, **named))


class IrisContext(Context):
    @overload
    def rdd(self, text: str, mfpi: int, format: Format[T]) -> RDD[T]: ...
    @overload
    def rdd(self, text: str, column: str, lo: object, hi: object, partitions: int, format: Format[T]) -> RDD[T]: ...
    def rdd(self, text: str, *args: Any, **named: Any) -> RDD[Any]:
        """Reads as ``read.iris`` does, and gives what ``format`` makes of each row."""
        from pyspark import cloudpickle

        split = list(args)
        format = named.pop("format", None) if "format" in named or not split else split.pop()
        if not callable(format):
            raise TypeError("the last argument is format, a function of a row")
        session: Any = SparkSession.getActiveSession() or SparkSession(self)
        frame: DataFrame = session.read.iris(text, *split, **named)
        cloudpickle.register_pickle_by_value(_result_row)  # type: ignore[no-untyped-call]
        return frame.rdd.map(_result_row.formatter(frame.columns, format))


class IrisModel(Model):
    def iscSave(self, klass: str, schema: StructType, address: Address | str | None = None) -> None:
        """Stores the model's PMML as the IRIS class ``klass``, in place of any of that name."""
        save_model(self, klass, schema, address)


def _copy(source: type, target: type) -> None:
    for name, method in vars(source).items():
        if inspect.isfunction(method):
            setattr(target, name, method)


def add_methods(spark: SparkSession) -> None:
    reader = type(spark.read)
    _copy(IrisSession, type(spark))
    _copy(IrisReader, reader)
    _copy(IrisWriter, inspect.getmodule(reader).DataFrameWriter)  # type: ignore[union-attr]
    if is_classic(spark):
        _copy(IrisContext, type(spark.sparkContext))
    # Spark's models need NumPy, and without it there is none to save.
    with contextlib.suppress(ImportError):
        from pyspark.ml import PipelineModel

        _copy(IrisModel, PipelineModel)
