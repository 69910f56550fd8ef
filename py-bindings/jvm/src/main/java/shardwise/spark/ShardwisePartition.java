package shardwise.spark;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.spark.sql.connector.read.InputPartition;
import shardwise.core.Json;

/**
 * A partition and its endpoint's reader, both as the core's JSON.
 *
 * @param claimants how many of the scan's partitions read in a snapshot
 */
record ShardwisePartition(
    int index, int claimants, String partition, String reader, String[] preferredLocations)
    implements InputPartition {
  /** The members by which the core's calls name this partition. */
  ObjectNode task() {
    ObjectNode task = Json.object().put("index", index);
    task.set("partition", Json.parse(partition));
    return task.set("reader", Json.parse(reader));
  }
}
