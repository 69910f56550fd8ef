package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.spark.load.Source;

/**
 * CSV or JSON files. The core sees all of them once to choose the types, and again to make rows.
 */
public final class TextSource implements Source {
  /** {@code members} is the JSON that opens the pass. */
  private record Visit(Part part, String members) implements Serializable {}

  private final SparkSession spark;
  private final Detector detector;
  private final Surveyor surveyor;
  private final JsonNode plan;

  public TextSource(
      SparkSession spark, Core core, Detector detector, List<SourceFile> files, ObjectNode first) {
    this.spark = spark;
    this.detector = detector;
    surveyor = new Surveyor(spark, core, detector, files);
    plan = surveyor.plan(first);
  }

  @Override
  public JsonNode layouts() {
    return surveyor.layouts();
  }

  @Override
  public JsonNode plan() {
    return plan;
  }

  @Override
  public Dataset<Row> rows() {
    StructType schema = schema();
    Detector shared = detector;
    List<Visit> visits = new ArrayList<>();
    for (JsonNode part : plan.path("parts")) {
      visits.add(
          visit(part, Json.object().put("pass", "rows").set("columns", plan.get("columns"))));
    }
    JavaRDD<InternalRow> rows =
        surveyor
            .context()
            .parallelize(visits, Math.min(surveyor.tasks(), visits.size()))
            .flatMap(own -> new PartRows(shared, own.part(), Json.parse(own.members()), schema));
    return ((org.apache.spark.sql.classic.SparkSession) spark)
        .internalCreateDataFrame(rows.rdd(), schema, false);
  }

  @Override
  public JsonNode find(List<Long> origins) {
    Detector shared = detector;
    List<Visit> visits = new ArrayList<>();
    for (JsonNode part : plan.path("parts")) {
      long before = part.path("rowsBefore").asLong();
      long last = before + part.path("rows").asLong();
      ObjectNode members = Json.object().put("pass", "find");
      ArrayNode own = members.putArray("origins");
      origins.stream().filter(origin -> origin > before && origin <= last).forEach(own::add);
      if (!own.isEmpty()) {
        visits.add(visit(part, members));
      }
    }
    Errands.Errand<Visit> errand =
        (core, own) -> Pass.resultOf(core, shared, own.part(), Json.parse(own.members()));
    ArrayNode found = Json.list();
    for (ObjectNode result : Errands.run(surveyor.context(), visits, surveyor.tasks(), errand)) {
      found.addAll(result.withArrayProperty("found"));
    }
    return found;
  }

  private Visit visit(JsonNode part, ObjectNode members) {
    return new Visit(surveyor.partOf(part), members.set("part", part).toString());
  }

  private StructType schema() {
    StructType schema = new StructType();
    for (JsonNode column : plan.path("columns")) {
      DataType type = DataType.fromDDL(column.path("sparkType").asText());
      schema = schema.add(column.path("name").asText(), type);
    }
    return schema.add(ORIGIN, "bigint").add(FAULT, "string");
  }
}
