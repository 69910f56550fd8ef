package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Core.ScanStatus;
import shardwise.core.Json;
import shardwise.dialogue.Databases;
import shardwise.drivers.DatabaseConnection;
import shardwise.drivers.ScanInput;
import shardwise.spark.snapshots.SnapshotService;
import shardwise.spark.vectors.CoreBatch;

/**
 * Reads one partition: bytes go from the connection to the core, and Spark reads the core's memory.
 */
final class BatchReader implements PartitionReader<ColumnarBatch> {
  private final ShardwiseReaderFactory scan;
  private final ShardwisePartition partition;
  private final ObjectNode task;
  private final Core core = new Core();
  private final Databases databases;
  private final CoreBatch batch;

  private final TaskContext context = TaskContext.get();
  private DatabaseConnection connection;
  private Future<?> killWatch;
  private ScanInput input;
  private ScanStatus status = ScanStatus.NEEDS_INPUT;
  private long rows;
  private long bytes;

  BatchReader(ShardwiseReaderFactory scan, ShardwisePartition partition) {
    this.scan = scan;
    this.partition = partition;
    task = partition.task();
    databases = new Databases(core, Json.parse(scan.settings()));
    batch = new CoreBatch(scan.schema(), task.path("reader"), scan.zone());
  }

  @Override
  public boolean next() {
    try {
      return status != ScanStatus.DONE && decodeBatch();
    } catch (ShardwiseException error) {
      throw scan.wasAddedBySql() ? new IllegalArgumentException(error.getMessage()) : error;
    }
  }

  private boolean decodeBatch() {
    try {
      if (input == null) {
        open();
      }
      status = core.scanAdvance(0);
      while (status == ScanStatus.NEEDS_INPUT || status == ScanStatus.INPUT_ENDED) {
        int length = status == ScanStatus.NEEDS_INPUT ? input.fill(core) : 0;
        bytes += length;
        status = core.scanAdvance(length);
      }
    } catch (SQLException error) {
      throw databases.explain(task, connection == null ? "connect" : "read", error);
    }
    if (status == ScanStatus.BATCH_READY) {
      batch.load(core);
      rows += batch.columns().numRows();
      return true;
    }
    finish();
    return false;
  }

  @Override
  public ColumnarBatch get() {
    return batch.columns();
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return ScanMetrics.values(rows, bytes);
  }

  @Override
  public void close() {
    if (connection == null) {
      return;
    }
    killWatch.cancel(false);
    OpenReaders.remove(context, this);
    if (status == ScanStatus.DONE) {
      connection.close();
    } else {
      connection.abandon();
    }
    connection = null;
    // A task that a LIMIT stops early has still returned values that may deserve a warning.
    if (status == ScanStatus.BATCH_READY && !Thread.currentThread().isInterrupted()) {
      closeScan();
    }
  }

  private void open() throws SQLException {
    if (task.path("reader").has("snapshot")) {
      ObjectNode claim = databases.members().set("task", task);
      task.put(
          "snapshot",
          SnapshotService.claim(
              scan.snapshotService(), scan.scanId(), partition.claimants(), claim));
    }
    ObjectNode members = databases.members().set("tasks", Json.list().add(task));
    JsonNode script = core.call("openScan", members).path("scripts").path(0);
    if (script.hasNonNull("mapCheck")) {
      databases.checkMap(task, script.get("mapCheck"));
    }
    connection = databases.connect(task.path("partition").path("endpoint").asText());
    killWatch = KillWatch.start(context, connection::cancel);
    OpenReaders.add(context, this);
    connection.executeAll(script.path("setup"));
    connection.executeAll(script.path("guard"));
    input = connection.scan(script);
  }

  private void finish() {
    close();
    closeScan();
  }

  /** Throws the scan's error, if it failed. */
  private void closeScan() {
    Warnings.logOnce(
        scan.scanId(), Json.texts(core.call("closeScan", Json.object()).path("warnings")));
  }
}
