package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownAggregates;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownOffset;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.connector.read.SupportsPushDownTableSample;
import org.apache.spark.sql.connector.read.SupportsPushDownTopN;
import org.apache.spark.sql.connector.read.SupportsPushDownV2Filters;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructType;
import shardwise.core.Json;
import shardwise.spark.pushdown.Operations;
import shardwise.spark.pushdown.Predicates;

/**
 * Puts each thing that Spark offers to the core, and keeps it in the request if the core takes it.
 */
final class ShardwiseScanBuilder
    implements SupportsPushDownRequiredColumns,
        SupportsPushDownV2Filters,
        SupportsPushDownTableSample,
        SupportsPushDownAggregates,
        SupportsPushDownLimit,
        SupportsPushDownTopN,
        SupportsPushDownOffset {
  private static final String LOCAL = "local";
  private static final String COMPLETE = "complete";
  private static final String PARTIAL = "partial";

  private final Planner planner;
  private final StructType table;
  private final ArrayNode answers;
  private final ObjectNode wanted =
      Json.object().put("ignoresOverflow", !SQLConf.get().ansiEnabled());

  /** The operations that the core left to Spark, by kind, for {@code explain} to show. */
  private final Map<String, JsonNode> declined = new LinkedHashMap<>();

  private Predicate[] sent = {};
  private String limitVerdict = LOCAL;

  ShardwiseScanBuilder(Planner planner, StructType table) {
    this.planner = planner;
    this.table = table;
    this.answers = planner.schemaAnswers();
  }

  /** Only the names count. A column is always read whole, whatever part of it Spark needs. */
  @Override
  public void pruneColumns(StructType required) {
    if (!wanted.has("aggregate")) {
      List.of(required.fieldNames()).forEach(wanted.putArray("columns")::add);
    }
  }

  @Override
  public Predicate[] pushPredicates(Predicate[] predicates) {
    wanted.set("filters", new Predicates(table).toFilters(predicates));
    JsonNode verdicts = preview(Json.object()).path("filters");
    sent = without(LOCAL, predicates, verdicts);
    return without("exact", predicates, verdicts);
  }

  @Override
  public Predicate[] pushedPredicates() {
    return sent;
  }

  @Override
  public boolean pushTableSample(double lower, double upper, boolean withReplacement, long seed) {
    ObjectNode sample =
        Json.object().put("fraction", upper - lower).put("seed", Long.toString(seed));
    return offer(
        "sample",
        Json.object().set("sample", sample.put("isSimple", lower == 0 && !withReplacement)));
  }

  @Override
  public boolean supportCompletePushDown(Aggregation aggregation) {
    return aggregateVerdict(aggregation).equals(COMPLETE);
  }

  @Override
  public boolean pushAggregation(Aggregation aggregation) {
    String verdict = aggregateVerdict(aggregation);
    boolean isTaken = verdict.equals(COMPLETE) || verdict.equals(PARTIAL);
    if (isTaken) {
      wanted.set("aggregate", Operations.aggregate(aggregation).put("as", verdict));
    }
    return isTaken;
  }

  @Override
  public boolean pushLimit(int limit) {
    return offer("limit", Json.object().put("limit", limit));
  }

  @Override
  public boolean pushTopN(SortOrder[] orders, int limit) {
    return offer(
        "limit", Json.object().put("limit", limit).set("orderBy", Operations.orderBy(orders)));
  }

  @Override
  public boolean isPartiallyPushed() {
    return !limitVerdict.equals(COMPLETE);
  }

  /** Spark's limit counts the skipped rows too, and the core's does not. */
  @Override
  public boolean pushOffset(int offset) {
    ObjectNode members = Json.object().put("offset", offset);
    if (wanted.has("limit")) {
      members.put("limit", Math.max(wanted.path("limit").asInt() - offset, 0));
    }
    return offer("offset", members);
  }

  @Override
  public Scan build() {
    boolean keepsFilters = keepFilteredColumnsIfSmall();
    List<JsonNode> notSent = List.copyOf(declined.values());
    return new ShardwiseScan(
        planner, wanted, answers, preview(Json.object()), notSent, keepsFilters);
  }

  /**
   * Spark filters a join's other side by this one's keys only if it sees a filter here. From 4.3 on
   * it can put the sent filters back into its plan, if the scan still has their columns.
   */
  private boolean keepFilteredColumnsIfSmall() {
    List<String> filtered =
        Arrays.stream(sent)
            .filter(predicate -> !predicate.name().equals("IS_NOT_NULL"))
            .flatMap(predicate -> Arrays.stream(predicate.references()).map(Predicates::nameOf))
            .toList();
    if (filtered.isEmpty()
        || !ShardwiseScan.CAN_RESTORE_FILTERS
        || !wanted.has("columns")
        || ShardwiseScan.isReduced(wanted)) {
      return false;
    }
    ObjectNode wider = Json.object();
    Stream.concat(Json.texts(wanted.path("columns")).stream(), filtered.stream())
        .distinct()
        .forEach(wider.putArray("columns")::add);
    boolean isSmall =
        plan(wider).path("estimatedBytes").asLong(Long.MAX_VALUE)
            <= SQLConf.get().autoBroadcastJoinThreshold();
    if (isSmall) {
      wanted.setAll(wider);
    }
    return isSmall;
  }

  /** Once the core has declined, Spark may ask again with sums for averages, which is no safer. */
  private String aggregateVerdict(Aggregation aggregation) {
    if (declined.containsKey("aggregate")) {
      return LOCAL;
    }
    ObjectNode members = Json.object().set("aggregate", Operations.aggregate(aggregation));
    String verdict = verdictOn("aggregate", preview(members));
    // Whether the partitions keep each group whole is known only when they are.
    return verdict.equals(PARTIAL) ? verdictOn("aggregate", plan(members)) : verdict;
  }

  private boolean offer(String kind, ObjectNode members) {
    String verdict = verdictOn(kind, preview(members));
    if (kind.equals("limit")) {
      limitVerdict = verdict;
    }
    if (!verdict.equals(LOCAL)) {
      wanted.setAll(members);
    }
    return !verdict.equals(LOCAL);
  }

  private String verdictOn(String kind, JsonNode plan) {
    for (JsonNode operation : plan.path("operations")) {
      String verdict = operation.path("verdict").asText();
      if (operation.path("kind").asText().equals(kind)) {
        if (verdict.equals(LOCAL)) {
          declined.put(kind, operation);
        }
        return verdict;
      }
    }
    return LOCAL;
  }

  private JsonNode preview(ObjectNode more) {
    return plan(more.deepCopy().put("schemaOnly", true));
  }

  private JsonNode plan(ObjectNode more) {
    ObjectNode request = Json.object().setAll(wanted);
    return planner.plan(request.setAll(more), answers).path("plan");
  }

  private static Predicate[] without(String verdict, Predicate[] predicates, JsonNode verdicts) {
    return IntStream.range(0, predicates.length)
        .filter(i -> !verdicts.path(i).path("verdict").asText().equals(verdict))
        .mapToObj(i -> predicates[i])
        .toArray(Predicate[]::new);
  }
}
