package shardwise.spark;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** {@code format("shardwise")}. */
public final class ShardwiseSource implements TableProvider, DataSourceRegister {
  private Map<String, String> loadedOptions;
  private ShardwiseTable loaded;

  @Override
  public String shortName() {
    return "shardwise";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return load(options.asCaseSensitiveMap()).fields();
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return load(options);
  }

  /** Spark asks for the schema and then for the table, and the database need answer only once. */
  private synchronized ShardwiseTable load(Map<String, String> options) {
    if (!options.equals(loadedOptions)) {
      loaded = new ShardwiseTable(new Planner(options));
      loadedOptions = options;
    }
    return loaded;
  }
}
