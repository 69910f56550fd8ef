package shardwise.spark;

import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import scala.jdk.javaapi.CollectionConverters;
import shardwise.SourceOptions;
import shardwise.spark.write.WriteJob;

/** {@code format("shardwise")}. Only the older interface for writes is told all four modes. */
public class ShardwiseSource
    implements TableProvider, CreatableRelationProvider, DataSourceRegister {
  private ShardwiseTable inferred;

  @Override
  public String shortName() {
    return "shardwise";
  }

  /** So a write passes its own schema, and does not ask for that of a table yet to be created. */
  @Override
  public boolean supportsExternalMetadata() {
    return true;
  }

  @Override
  public synchronized StructType inferSchema(CaseInsensitiveStringMap options) {
    inferred = new ShardwiseTable(given(options.asCaseSensitiveMap()), null);
    return inferred.fields();
  }

  /** Spark asks for the schema and then for the table, and the database need answer only once. */
  @Override
  public synchronized Table getTable(
      StructType schema, Transform[] partitioning, Map<String, String> options) {
    boolean isKnown = inferred != null && inferred.options().equals(given(options));
    return isKnown ? inferred : new ShardwiseTable(given(options), schema);
  }

  /** The core says which types it cannot write, and lists them all. */
  @Override
  public boolean supportsDataType(DataType type) {
    return true;
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> options,
      Dataset<Row> data) {
    String name = mode == SaveMode.ErrorIfExists ? "error" : mode.name().toLowerCase(Locale.ROOT);
    // That map gives its names in lower case, and a driver's properties must keep theirs.
    var spelt = options instanceof CaseInsensitiveMap<String> map ? map.originalMap() : options;
    WriteJob.save(data, given(CollectionConverters.asJava(spelt)), name);
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return data.schema();
      }
    };
  }

  private SourceOptions given(Map<String, String> options) {
    return new SourceOptions(shortName(), options);
  }
}
