package shardwise.spark.load;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.row_number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.StructField;
import shardwise.core.Json;

/** Avro, ORC or Parquet files, or a query: what Spark reads with types of its own. */
final class TypedSource implements Source {
  private final Dataset<Row> plain;
  private final Dataset<Row> marked;
  private final ArrayNode layouts = Json.list();
  private final boolean isQuery;
  private final boolean hasSteadyOrder;

  private TypedSource(Dataset<Row> plain, boolean isQuery, boolean mayReject) {
    this.plain = plain;
    this.isQuery = isQuery;
    Dataset<Row> numbered = plain.select(col("*"), origin(), lit(null).cast("string").as(FAULT));
    // A query's rows may come in another order when it runs again.
    marked = isQuery && mayReject ? numbered.localCheckpoint(false) : numbered;
    hasSteadyOrder = !isQuery || mayReject;
  }

  static TypedSource ofFiles(TypedFiles files, ObjectNode layout) throws IOException {
    TypedSource source = new TypedSource(files.read(layout.path("format").asText()), false, false);
    SourceFiles found = files.found();
    found.files().forEach(file -> source.layouts.add(layout.deepCopy().put("name", file.name())));
    return source;
  }

  static TypedSource ofQuery(SparkSession spark, JsonNode job, boolean mayReject) {
    TypedSource source = new TypedSource(spark.sql(job.path("sql").asText()), true, mayReject);
    ObjectNode layout = source.layouts.addObject().put("name", job.path("sqlFile").asText());
    layout.putArray("findings").add("a query");
    return source;
  }

  @Override
  public JsonNode layouts() {
    return layouts;
  }

  @Override
  public JsonNode plan() {
    ObjectNode plan = Json.object();
    ArrayNode columns = plan.putArray("columns");
    for (StructField field : plain.schema().fields()) {
      columns.addObject().put("name", field.name()).put("type", field.dataType().simpleString());
    }
    return plan;
  }

  @Override
  public Dataset<Row> rows() {
    return marked;
  }

  @Override
  public JsonNode find(List<Long> origins) {
    Map<Long, ObjectNode> rows = new HashMap<>();
    ArrayNode found = Json.list();
    for (long origin : origins) {
      ObjectNode row = found.addObject().put("origin", Long.toString(origin));
      rows.put(origin, row.set("file", layouts.get(0).get("name")));
    }
    if (hasSteadyOrder) {
      Column[] texts =
          Arrays.stream(plain.schema().fields()).map(TypedSource::asText).toArray(Column[]::new);
      for (Row row : among(marked.select(col(ORIGIN), array(texts)), origins)) {
        row.<String>getList(1).forEach(rows.get(row.getLong(0)).putArray("values")::add);
      }
    }
    for (Row row : isQuery ? List.<Row>of() : among(places(), origins)) {
      String file = JobFiles.shown(new Path(URI.create(row.getString(1))));
      rows.get(row.getLong(0)).put("file", file).put("row", row.getInt(2));
    }
    return found;
  }

  /** Each row's file, and its number within that. */
  private Dataset<Row> places() {
    Column file = col("_metadata.file_path").as("file");
    Column block = col("_metadata.file_block_start").as("block");
    Column number = row_number().over(Window.partitionBy("file").orderBy("block", ORIGIN));
    return plain.select(origin(), file, block).select(col(ORIGIN), col("file"), number);
  }

  private static List<Row> among(Dataset<Row> rows, List<Long> origins) {
    return rows.where(col(ORIGIN).isInCollection(origins)).collectAsList();
  }

  private static Column origin() {
    return monotonically_increasing_id().plus(1).as(ORIGIN);
  }

  private static Column asText(StructField field) {
    Column column = col("`" + field.name().replace("`", "``") + "`");
    return field.dataType() instanceof BinaryType ? hex(column) : column.cast("string");
  }
}
