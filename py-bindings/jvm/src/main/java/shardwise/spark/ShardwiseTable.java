package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.SupportsWrite;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.write.LogicalWriteInfo;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;
import shardwise.spark.write.InsertBuilder;

/** It asks the database only when it must, since Spark also makes one for a table to be created. */
final class ShardwiseTable implements SupportsRead, SupportsWrite {
  private static final String CUSTOM = "customSchema";

  private final SourceOptions options;
  private final StructType given;
  private Planner planner;
  private StructType fields;

  /** {@code given} is the schema that the user or Spark's catalog expects, or null. */
  ShardwiseTable(SourceOptions options, StructType given) {
    this.options = options;
    this.given = given;
  }

  static StructType schemaOf(JsonNode plan) {
    StructType schema = new StructType();
    for (JsonNode field : plan.path("schema")) {
      DataType type = DataType.fromDDL(field.path("sparkType").asText());
      schema = schema.add(field.path("name").asText(), type, field.path("nullable").asBoolean());
    }
    return schema;
  }

  SourceOptions options() {
    return options;
  }

  StructType fields() {
    planner();
    return fields;
  }

  private synchronized Planner planner() {
    if (planner == null) {
      Planner made = new Planner(options);
      String conversions = given == null ? "" : conversions(schemaOf(made.schemaPlan()));
      planner =
          conversions.isEmpty() ? made : new Planner(options.with(Map.of(CUSTOM, conversions)));
      fields = schemaOf(planner.schemaPlan());
    }
    return planner;
  }

  /** A table that was created from a query has the query's types, which the database may lack. */
  private String conversions(StructType found) {
    List<String> parts = new ArrayList<>();
    boolean hasSameNames = Arrays.equals(given.fieldNames(), found.fieldNames());
    for (int i = 0; hasSameNames && i < given.length(); i++) {
      DataType type = given.apply(i).dataType();
      if (!isAlike(type, found.apply(i).dataType())) {
        parts.add(new StructType().add(given.apply(i).name(), type).toDDL());
      }
    }
    if (!hasSameNames || (!parts.isEmpty() && options.has(CUSTOM))) {
      String problem = "a schema is given, and the source has another: " + found.toDDL();
      throw new ShardwiseException(
          "OPTION_UNSUPPORTED", problem + ". Leave it out, or use customSchema.", false);
    }
    return String.join(", ", parts);
  }

  private static boolean isAlike(DataType left, DataType right) {
    return DataType.equalsIgnoreCaseAndNullability(
        CharVarcharUtils.replaceCharVarcharWithString(left),
        CharVarcharUtils.replaceCharVarcharWithString(right));
  }

  @Override
  public String name() {
    return given == null ? planner().schemaPlan().path("source").asText() : options.format();
  }

  @Override
  @SuppressWarnings("deprecation")
  public StructType schema() {
    return given == null ? fields() : given.asNullable();
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(
        TableCapability.BATCH_READ,
        TableCapability.V1_BATCH_WRITE,
        TableCapability.TRUNCATE,
        TableCapability.ACCEPT_ANY_SCHEMA);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new ShardwiseScanBuilder(planner(), fields);
  }

  /** Options of the statement itself come before those of the table. */
  @Override
  public WriteBuilder newWriteBuilder(LogicalWriteInfo info) {
    return new InsertBuilder(options.with(info.options().asCaseSensitiveMap()), "append");
  }
}
