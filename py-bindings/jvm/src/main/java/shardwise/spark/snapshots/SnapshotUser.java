package shardwise.spark.snapshots;

/** The reader factory of a scan whose tasks claim snapshots. */
public interface SnapshotUser {
  String scanId();
}
