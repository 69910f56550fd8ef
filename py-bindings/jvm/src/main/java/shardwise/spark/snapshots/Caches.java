package shardwise.spark.snapshots;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.NarrowDependency;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.datasources.v2.DataSourceRDD;
import scala.jdk.javaapi.CollectionConverters;

/** Spark's caches, which keep a scan's partitions from one action to the next. */
record Caches(SparkContext context) {
  /** Those of the persisted RDDs that are computed, partition by partition, from the scan. */
  Set<Integer> fedBy(String scanId, Set<Integer> rddIds) {
    Set<Integer> fed = new HashSet<>();
    for (int id : rddIds) {
      RDD<?> rdd = persisted(id);
      if (rdd != null && readsScan(rdd, scanId)) {
        fed.add(id);
      }
    }
    return fed;
  }

  /** A cache that spills loses a partition only with its executor. Any other does so routinely. */
  boolean spill(Set<Integer> rddIds) {
    return rddIds.stream()
        .map(this::persisted)
        .allMatch(rdd -> rdd != null && rdd.getStorageLevel().useDisk());
  }

  /** Drops what they hold. They stay caches, and the next action fills them again. */
  void empty(Set<Integer> rddIds) {
    rddIds.forEach(id -> context.env().blockManager().master().removeRdd(id, true));
  }

  private RDD<?> persisted(int id) {
    return CollectionConverters.asJava(context.getPersistentRDDs()).get(id);
  }

  private static boolean readsScan(RDD<?> cached, String scanId) {
    Set<Integer> seen = new HashSet<>();
    for (Deque<RDD<?>> pending = new ArrayDeque<>(List.of(cached)); !pending.isEmpty(); ) {
      RDD<?> rdd = pending.pop();
      if (rdd instanceof DataSourceRDD && scanId.equals(scanIdOf(rdd))) {
        return true;
      }
      CollectionConverters.asJava(rdd.dependencies()).stream()
          .filter(
              dependency ->
                  dependency instanceof NarrowDependency && seen.add(dependency.rdd().id()))
          .forEach(dependency -> pending.push(dependency.rdd()));
    }
    return false;
  }

  /**
   * The RDD has no accessor for its reader factory, and its fields differ between Spark's versions.
   */
  private static String scanIdOf(RDD<?> rdd) {
    for (Field field : DataSourceRDD.class.getDeclaredFields()) {
      try {
        if (field.trySetAccessible() && field.get(rdd) instanceof SnapshotUser user) {
          return user.scanId();
        }
      } catch (IllegalAccessException error) {
        throw new IllegalStateException(error);
      }
    }
    return "";
  }
}
