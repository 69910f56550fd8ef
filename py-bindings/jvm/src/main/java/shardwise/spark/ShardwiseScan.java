package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import shardwise.core.Json;
import shardwise.spark.snapshots.SnapshotService;

final class ShardwiseScan implements Scan, Batch {
  private static final Logger LOG = LoggerFactory.getLogger(ShardwiseScan.class);

  private final String id = UUID.randomUUID().toString();
  private final Planner planner;
  private final ObjectNode wanted;
  private final StructType schema;
  private ObjectNode planned;

  ShardwiseScan(Planner planner, ObjectNode wanted, StructType schema) {
    this.planner = planner;
    this.wanted = wanted;
    this.schema = schema;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    JsonNode plan = planned().path("plan");
    JsonNode first = plan.path("endpoints").path(0);
    return "Shardwise %s, Partitions: %d, Split: %s (%s)"
        .formatted(
            plan.path("database").asText(),
            plan.path("partitions").size(),
            first.path("split").asText(),
            first.path("reason").asText());
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    Map<String, String> readers = new HashMap<>();
    planned()
        .path("readers")
        .forEach(reader -> readers.put(reader.path("endpoint").asText(), reader.toString()));
    JsonNode partitions = planned().path("plan").path("partitions");
    InputPartition[] inputs = new InputPartition[partitions.size()];
    for (int i = 0; i < inputs.length; i++) {
      JsonNode partition = partitions.get(i);
      String[] hosts = Json.texts(partition.path("preferredHosts")).toArray(String[]::new);
      String reader = readers.get(partition.path("endpoint").asText());
      inputs[i] = new ShardwisePartition(i, inputs.length, partition.toString(), reader, hosts);
    }
    return inputs;
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    String snapshots = SnapshotService.start(SparkSession.active().sparkContext());
    boolean wasAddedBySql =
        getClass().getClassLoader() == SparkSession.active().sharedState().jarClassLoader();
    return new ShardwiseReaderFactory(
        id, planner.settings(), schema, planner.zone(), snapshots, wasAddedBySql);
  }

  /** Spark reads equal scans of one query once. */
  @Override
  public boolean equals(Object other) {
    return other instanceof ShardwiseScan scan
        && scan.planner == planner
        && scan.wanted.equals(wanted);
  }

  @Override
  public int hashCode() {
    return Objects.hash(planner, schema);
  }

  private synchronized ObjectNode planned() {
    if (planned == null) {
      planned = planner.plan(wanted);
      JsonNode plan = planned.path("plan");
      Json.texts(plan.path("warnings")).forEach(LOG::warn);
      if (LOG.isInfoEnabled()) {
        LOG.info(planner.text(plan));
      }
    }
    return planned;
  }
}
