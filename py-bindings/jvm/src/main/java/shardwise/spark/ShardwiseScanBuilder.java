package shardwise.spark;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructType;
import shardwise.core.Json;

final class ShardwiseScanBuilder implements SupportsPushDownRequiredColumns {
  private final Planner planner;
  private final ObjectNode wanted = Json.object();

  ShardwiseScanBuilder(Planner planner) {
    this.planner = planner;
  }

  /** Only the names count. A column is always read whole, whatever part of it Spark needs. */
  @Override
  public void pruneColumns(StructType required) {
    ArrayNode names = wanted.putArray("columns");
    for (String name : required.fieldNames()) {
      names.add(name);
    }
  }

  @Override
  public Scan build() {
    ObjectNode preview = planner.plan(wanted.deepCopy().put("schemaOnly", true));
    StructType schema = ShardwiseTable.schemaOf(preview.path("plan"));
    return new ShardwiseScan(
        planner, wanted, CharVarcharUtils.replaceCharVarcharWithStringInSchema(schema));
  }
}
