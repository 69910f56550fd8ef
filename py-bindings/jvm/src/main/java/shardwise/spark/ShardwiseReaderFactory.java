package shardwise.spark;

import java.time.ZoneId;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import shardwise.spark.snapshots.SnapshotUser;

/**
 * What all the tasks of one scan share.
 *
 * @param wasAddedBySql whether only ADD JAR brought our classes to the driver. The thread that
 *     receives a task's failure cannot load them then, and would lose the message.
 */
record ShardwiseReaderFactory(
    String scanId,
    String settings,
    StructType schema,
    ZoneId zone,
    String snapshotService,
    boolean wasAddedBySql)
    implements PartitionReaderFactory, SnapshotUser {
  @Override
  public boolean supportColumnarReads(InputPartition partition) {
    return true;
  }

  @Override
  public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
    return new BatchReader(this, (ShardwisePartition) partition);
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    throw new UnsupportedOperationException("the scan is columnar");
  }

  /** The settings hold secrets. */
  @Override
  public String toString() {
    return "ShardwiseReaderFactory " + scanId;
  }
}
