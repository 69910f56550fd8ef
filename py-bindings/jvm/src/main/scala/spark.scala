package com.intersystems

import java.sql.ResultSet

import scala.reflect.ClassTag

import org.apache.spark.SparkContext
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.{DataFrame, DataFrameReader, DataFrameWriter, Dataset, Encoder, SparkSession}

import shardwise.spark.iris.RowCursor

/** The methods of the IRIS connector, under the import that its jobs have. */
package object spark {
  type Format[A] = ResultSet => A

  /** What is empty comes from the `spark.iris.master` settings. */
  final case class Address(url: String = "", user: String = "", password: String = "") {
    private[spark] def options: Map[String, String] = Map("url" -> url, "user" -> user, "password" -> password)

    override def toString: String = s"Address($user)"
  }

  implicit final class IrisReader(reader: DataFrameReader) {
    def address(address: Address): DataFrameReader = reader.options(address.options)

    def address(url: String, user: String = "", password: String = ""): DataFrameReader =
      address(Address(url, user, password))

    def iris(text: String, mfpi: Int = 1): DataFrame = query(text).option("mfpi", mfpi.toLong).load()

    def iris(text: String, column: String, lo: Long, hi: Long, partitions: Int): DataFrame =
      query(text)
        .option("partitionColumn", column)
        .option("lowerBound", lo)
        .option("upperBound", hi)
        .option("numPartitions", partitions.toLong)
        .load()

    private def query(text: String): DataFrameReader = reader.format("iris").option("query", text)
  }

  implicit final class IrisWriter[A](writer: DataFrameWriter[A]) {
    def address(address: Address): DataFrameWriter[A] = writer.options(address.options)

    def address(url: String, user: String = "", password: String = ""): DataFrameWriter[A] =
      address(Address(url, user, password))

    def description(text: String): DataFrameWriter[A] = writer.option("description", text)

    def publicRowID(flag: Boolean): DataFrameWriter[A] = publicRowID(flag.toString)

    def publicRowID(flag: String): DataFrameWriter[A] = writer.option("publicrowid", flag)

    def shard(flag: Boolean): DataFrameWriter[A] = shard(flag.toString)

    /** With no column, by a system key. */
    def shard(columns: String*): DataFrameWriter[A] = writer.option("shard", columns.mkString(","))

    def autobalance(flag: Boolean = true): DataFrameWriter[A] = autobalance(flag.toString)

    def autobalance(flag: String): DataFrameWriter[A] = writer.option("autobalance", flag)

    def iris(table: String): Unit = writer.format("iris").option("dbtable", table).save()
  }

  implicit final class IrisSession(session: SparkSession) {
    def dataframe(text: String, mfpi: Int = 1): DataFrame = session.read.iris(text, mfpi)

    def dataframe(text: String, column: String, lo: Long, hi: Long, partitions: Int): DataFrame =
      session.read.iris(text, column, lo, hi, partitions)

    def dataset[A: Encoder](text: String, mfpi: Int = 1): Dataset[A] = dataframe(text, mfpi).as[A]

    def dataset[A: Encoder](text: String, column: String, lo: Long, hi: Long, partitions: Int): Dataset[A] =
      dataframe(text, column, lo, hi, partitions).as[A]
  }

  implicit final class IrisContext(context: SparkContext) {
    def rdd[A: ClassTag](text: String, mfpi: Int, format: Format[A]): RDD[A] =
      formatted(session.dataframe(text, mfpi), format)

    def rdd[A: ClassTag](text: String, column: String, lo: Long, hi: Long, partitions: Int, format: Format[A]): RDD[A] =
      formatted(session.dataframe(text, column, lo, hi, partitions), format)

    private def session: SparkSession =
      SparkSession.getActiveSession.filter(_.sparkContext eq context).getOrElse(SparkSession.builder().getOrCreate())
  }

  private def formatted[A: ClassTag](frame: DataFrame, format: Format[A]): RDD[A] =
    frame.rdd.map(row => format(RowCursor.over(row)))
}
