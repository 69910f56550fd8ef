package shardwise.spark.write;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.CreateTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ReplaceTableAsSelect;
import org.apache.spark.sql.catalyst.plans.logical.V2CreateTableAsSelectPlan;
import org.apache.spark.sql.catalyst.plans.logical.V2WriteCommand;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.V1Write;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.sources.InsertableRelation;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;

/**
 * INSERT, and CREATE TABLE with a SELECT. The table accepts any schema, since Spark would otherwise
 * round values to fit it, and put NULL where the server has a default.
 */
public record InsertBuilder(SourceOptions options, String mode)
    implements SupportsTruncate, V1Write {
  @Override
  public WriteBuilder truncate() {
    return new InsertBuilder(options, "overwrite");
  }

  @Override
  public Write build() {
    return this;
  }

  @Override
  public InsertableRelation toInsertableRelation() {
    return (data, overwrite) -> write(data);
  }

  /** The options hold secrets. */
  @Override
  public String toString() {
    return "Shardwise " + mode;
  }

  /**
   * Spark does not tell such a table what kind of statement it is, or whether that names columns.
   */
  private void write(Dataset<Row> data) {
    if (statement(data, SQLExecution.EXECUTION_ROOT_ID_KEY())
        instanceof V2CreateTableAsSelectPlan creation) {
      requireStoredOptions(creation);
      // As with `jdbc`, a table that is new to Spark takes the place of the database's.
      WriteJob.save(data, options, "overwrite");
    } else if (statement(data, SQLExecution.EXECUTION_ID_KEY()) instanceof V2WriteCommand insert) {
      WriteJob.insert(data, options, mode, insert.isByName());
    } else {
      throw new ShardwiseException(
          "OPTION_UNSUPPORTED", "this form of INSERT is not supported. Use df.write.", false);
    }
  }

  private static void requireStoredOptions(V2CreateTableAsSelectPlan creation) {
    boolean hasWriterOptions =
        creation instanceof CreateTableAsSelect create
            ? create.writeOptions().nonEmpty()
            : ((ReplaceTableAsSelect) creation).writeOptions().nonEmpty();
    if (hasWriterOptions) {
      String problem = "saveAsTable would make a table without its options, which cannot be read";
      throw new ShardwiseException(
          "OPTION_UNSUPPORTED", problem + ". Use save, or CREATE TABLE ... USING.", false);
    }
  }

  /** Null if none is running. */
  private static LogicalPlan statement(Dataset<Row> data, String idProperty) {
    String id = data.sparkSession().sparkContext().getLocalProperty(idProperty);
    QueryExecution running = id == null ? null : SQLExecution.getQueryExecution(Long.parseLong(id));
    return running == null ? null : running.analyzed();
  }
}
