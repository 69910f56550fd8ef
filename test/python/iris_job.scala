// A job for the IRIS connector, as test_spark_shell.py types it into spark-shell. The test judges what it prints.

import com.intersystems.spark._

def show(name: String, value: Any): Unit = println(s"\nRESULT $name=$value")

case class Owl(n: Int, name: String)

val address = Address(spark.conf.get("spark.iris.master.url"), "postgres", spark.conf.get("spark.iris.master.password"))
val owls = (1 to 30).map(n => (n, if (n == 2) null else s"owl$n")).toDF("n", "name")

owls.write.address(address).description("Owls").publicRowID(true).shard("n").iris("scala_owls")
owls.write.address(address.url).shard().autobalance("true").iris("scala_spread")

show("iris", (spark.read.iris("scala_owls").rdd.getNumPartitions, spark.read.address(address).iris("scala_spread", 1).count()))
show("dataframe", spark.dataframe("SELECT n FROM scala_owls", "n", 0, 30, 2).rdd.getNumPartitions)
show("dataset", spark.dataset[Owl]("SELECT n, name FROM scala_owls WHERE n = 3").collect().toList)

val getters: Format[(Long, String, Boolean, String)] = r => (r.getLong(1), r.getString("NAME"), r.wasNull, r.getString(1))
show("rdd", sc.rdd("scala_owls", 1, getters).collect().sortBy(_._1).slice(0, 2).toList)
show("split", sc.rdd("scala_owls", "n", 0, 30, 2, _.getInt("n")).sum())
