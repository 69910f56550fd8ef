package shardwise.spark.snapshots;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pass over a scan's partitions, which may take several stages and jobs. */
final class Evaluation {
  final String scanId;

  /** The SQL execution whose jobs these are, or "". */
  final String executionId;

  /** Whether that execution lasts as long as its jobs. That of {@code toLocalIterator} does not. */
  final boolean endsWithExecution;

  final Set<Integer> stages = new HashSet<>();
  long lastBusyNanos = System.nanoTime();

  private final BitSet served = new BitSet();
  private final Map<String, HeldSnapshot> snapshots = new HashMap<>();
  private boolean complete;
  private boolean released;

  Evaluation(String scanId, String executionId, boolean endsWithExecution) {
    this.scanId = scanId;
    this.executionId = executionId;
    this.endsWithExecution = endsWithExecution;
  }

  HeldSnapshot serve(Claim claim, boolean stageReadsAll) {
    stages.add(claim.stageId());
    served.set(claim.partition());
    complete |= stageReadsAll || served.cardinality() == claim.scanPartitions();
    lastBusyNanos = System.nanoTime();
    return snapshots.computeIfAbsent(claim.endpoint(), endpoint -> new HeldSnapshot());
  }

  /** Whether a later job may go on where this one stopped. */
  boolean awaits(int partition) {
    return isUnfinishedIteration() && !served.get(partition);
  }

  boolean isUnfinishedIteration() {
    return !endsWithExecution && !complete;
  }

  boolean isReleased() {
    return released;
  }

  /** Returns the snapshots for the caller to release, which takes network time. */
  List<HeldSnapshot> end() {
    List<HeldSnapshot> held = new ArrayList<>(snapshots.values());
    snapshots.clear();
    released = true;
    return held;
  }
}
