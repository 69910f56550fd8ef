package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.expressions.Expressions;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Statistics;
import org.apache.spark.sql.connector.read.SupportsReportStatistics;
import org.apache.spark.sql.connector.read.SupportsRuntimeV2Filtering;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import shardwise.core.Json;
import shardwise.spark.pushdown.Predicates;
import shardwise.spark.snapshots.SnapshotService;

final class ShardwiseScan implements Batch, SupportsReportStatistics, SupportsRuntimeV2Filtering {
  private static final Logger LOG = LoggerFactory.getLogger(ShardwiseScan.class);

  static final boolean CAN_RESTORE_FILTERS =
      Arrays.stream(SupportsReportStatistics.class.getMethods())
          .anyMatch(method -> method.getName().equals("reflectsFullyPushedDownFilters"));

  private record Estimates(OptionalLong sizeInBytes, OptionalLong numRows) implements Statistics {}

  private final String id = UUID.randomUUID().toString();
  private final Planner planner;
  private final ObjectNode wanted;
  private final ArrayNode answers;
  private final StructType schema;
  private final List<JsonNode> declined;
  private final boolean keepsFilters;

  /**
   * Two joins can share a scan, so a join's filters apply only to the partitions that it plans
   * next.
   */
  private final ThreadLocal<ArrayNode> runtimeFilters = ThreadLocal.withInitial(Json::list);

  private ObjectNode planned;

  ShardwiseScan(
      Planner planner,
      ObjectNode wanted,
      ArrayNode answers,
      JsonNode preview,
      List<JsonNode> declined,
      boolean keepsFilters) {
    this.planner = planner;
    this.wanted = wanted;
    this.answers = answers;
    this.schema =
        CharVarcharUtils.replaceCharVarcharWithStringInSchema(ShardwiseTable.schemaOf(preview));
    this.declined = declined;
    this.keepsFilters = keepsFilters;
  }

  /** Whether the request gives fewer or other rows than those that pass its filters. */
  static boolean isReduced(ObjectNode wanted) {
    return Stream.of("aggregate", "limit", "offset").anyMatch(wanted::has);
  }

  /** Overrides a method that Spark has from 4.3 on. */
  public boolean reflectsFullyPushedDownFilters() {
    return !keepsFilters;
  }

  @Override
  public StructType readSchema() {
    return schema;
  }

  @Override
  public String description() {
    JsonNode plan = planned().path("plan");
    JsonNode first = plan.path("endpoints").path(0);
    List<JsonNode> operations = new ArrayList<>(declined);
    plan.path("operations").forEach(operations::add);
    String why = plan.path("route").path("reason").asText();
    return "Shardwise Filters: %s, Operations: %s, Partitions: %d, Split: %s (%s)%s"
        .formatted(
            verdicts(plan.path("filters"), "filter"),
            verdicts(operations, "operation"),
            plan.path("partitions").size(),
            first.path("split").asText(),
            first.path("reason").asText(),
            why.isEmpty() ? "" : ", Route: %s (%s)".formatted(plan.at("/route/via").asText(), why));
  }

  @Override
  public Statistics estimateStatistics() {
    JsonNode bytes = planned().path("plan").path("estimatedBytes");
    return new Estimates(
        bytes.isNumber() ? OptionalLong.of(Math.max(bytes.asLong(), 1)) : OptionalLong.empty(),
        OptionalLong.empty());
  }

  /** A filter below an aggregate or a limit would change which rows they see. */
  @Override
  public NamedReference[] filterAttributes() {
    if (isReduced(wanted)) {
      return new NamedReference[0];
    }
    return Arrays.stream(schema.fieldNames())
        .map(name -> Expressions.column("`" + name.replace("`", "``") + "`"))
        .toArray(NamedReference[]::new);
  }

  @Override
  public void filter(Predicate[] predicates) {
    runtimeFilters.get().addAll(new Predicates(schema).toFilters(predicates));
  }

  @Override
  public ColumnarSupportMode columnarSupportMode() {
    return ColumnarSupportMode.SUPPORTED;
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return ScanMetrics.all();
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    ArrayNode extra = runtimeFilters.get();
    runtimeFilters.remove();
    if (extra.isEmpty()) {
      return partitionsOf(planned());
    }
    ObjectNode narrowed = wanted.deepCopy();
    narrowed.withArrayProperty("filters").addAll(extra);
    return partitionsOf(logged(planner.plan(narrowed, answers)));
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    SparkSession session = SparkSession.active();
    String snapshots = SnapshotService.start(session.sparkContext());
    boolean wasAddedBySql = getClass().getClassLoader() == session.sharedState().jarClassLoader();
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
      planned = logged(planner.plan(wanted, answers));
      Json.texts(planned.path("plan").path("warnings")).forEach(LOG::warn);
    }
    return planned;
  }

  private ObjectNode logged(ObjectNode reply) {
    if (LOG.isInfoEnabled()) {
      LOG.info(planner.text(reply.path("plan")));
    }
    return reply;
  }

  private static InputPartition[] partitionsOf(JsonNode reply) {
    Map<String, JsonNode> readers = new HashMap<>();
    reply.path("readers").forEach(reader -> readers.put(reader.path("endpoint").asText(), reader));
    List<JsonNode> partitions = new ArrayList<>();
    reply.path("plan").path("partitions").forEach(partitions::add);
    List<JsonNode> readerOf =
        partitions.stream()
            .map(partition -> readers.get(partition.path("endpoint").asText()))
            .toList();
    int claimants = (int) readerOf.stream().filter(reader -> reader.has("snapshot")).count();

    InputPartition[] inputs = new InputPartition[partitions.size()];
    for (int i = 0; i < inputs.length; i++) {
      String[] hosts = Json.texts(partitions.get(i).path("preferredHosts")).toArray(String[]::new);
      String reader = readerOf.get(i).toString().intern();
      inputs[i] = new ShardwisePartition(i, claimants, partitions.get(i).toString(), reader, hosts);
    }
    return inputs;
  }

  private static List<String> verdicts(Iterable<JsonNode> parts, String key) {
    List<String> texts = new ArrayList<>();
    for (JsonNode part : parts) {
      String text = part.path(key).asText().replace("\0", "");
      texts.add(
          "%s -> %s (%s)"
              .formatted(text, part.path("verdict").asText(), part.path("reason").asText()));
    }
    return texts;
  }
}
