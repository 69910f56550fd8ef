package shardwise.spark.vectors;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.ZoneId;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import shardwise.core.Core;

/** The core's current batch, as Spark sees it. It is valid until the core decodes on. */
public final class CoreBatch {
  private final CoreVector[] vectors;
  private final ColumnarBatch batch;

  /** The reader says what type the core gives for each field. */
  public CoreBatch(StructType schema, JsonNode reader, ZoneId zone) {
    vectors = new CoreVector[schema.length()];
    for (int i = 0; i < vectors.length; i++) {
      vectors[i] =
          new CoreVector(
              schema.apply(i).dataType(),
              reader
                  .path("columns")
                  .path(reader.path("kept").path(i).asInt())
                  .path("type")
                  .asText(),
              zone);
    }
    batch = new ColumnarBatch(vectors);
  }

  public void load(Core core) {
    int description = core.scanBatch();
    batch.setNumRows(CoreVector.intAt(core.memory(), description));
    int entry = description + Integer.BYTES;
    for (CoreVector vector : vectors) {
      entry = vector.load(core.memory(), entry);
    }
  }

  public ColumnarBatch columns() {
    return batch;
  }
}
