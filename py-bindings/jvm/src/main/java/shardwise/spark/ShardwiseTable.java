package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

final class ShardwiseTable implements SupportsRead {
  private final Planner planner;
  private final StructType fields;

  ShardwiseTable(Planner planner) {
    this.planner = planner;
    this.fields = schemaOf(planner.schemaPlan());
  }

  static StructType schemaOf(JsonNode plan) {
    StructType schema = new StructType();
    for (JsonNode field : plan.path("schema")) {
      DataType type = DataType.fromDDL(field.path("sparkType").asText());
      schema = schema.add(field.path("name").asText(), type, field.path("nullable").asBoolean());
    }
    return schema;
  }

  StructType fields() {
    return fields;
  }

  @Override
  public String name() {
    return planner.schemaPlan().path("source").asText();
  }

  @Override
  @SuppressWarnings("deprecation")
  public StructType schema() {
    return fields;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new ShardwiseScanBuilder(planner, fields);
  }
}
