package shardwise.spark.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Files or a query whose columns are settled. */
public interface Source {
  String ORIGIN = "shardwise origin";
  String FAULT = "shardwise fault";

  /** What was detected in each file. */
  JsonNode layouts();

  /** It has the {@code columns}, and for text what else {@code planFiles} gives. */
  JsonNode plan();

  /** With the two marks as its last columns (docs/wasm-boundary.md). */
  Dataset<Row> rows();

  /** The file, the place and the values of each of these rows. */
  JsonNode find(List<Long> origins);
}
