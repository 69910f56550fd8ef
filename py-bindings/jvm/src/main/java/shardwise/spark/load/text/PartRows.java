package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.spark.vectors.CoreBatch;

/** The rows of one part. Each is valid until the next is asked for. */
final class PartRows implements Iterator<InternalRow> {
  private final Core core = new Core();
  private final Pass pass;
  private final CoreBatch batch;
  private Iterator<InternalRow> ready = Collections.emptyIterator();

  PartRows(Detector detector, Part part, ObjectNode members, StructType schema) {
    pass = new Pass(core, detector, part, members);
    // In UTC no timestamp is shifted, so the core's own types need not be given.
    batch = new CoreBatch(schema, Json.object(), ZoneOffset.UTC);
  }

  @Override
  public boolean hasNext() {
    if (!ready.hasNext() && pass.advance()) {
      batch.load(core);
      ready = batch.columns().rowIterator();
    }
    return ready.hasNext();
  }

  @Override
  public InternalRow next() {
    hasNext();
    return ready.next();
  }
}
