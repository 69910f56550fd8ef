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
  enum Span {
    /** It lasts as long as its SQL execution. */
    EXECUTION,
    /** Its jobs outlive any execution, as those of {@code toLocalIterator} and of an RDD do. */
    JOBS,
    /** It fills a cache, which several actions may do a part of. */
    CACHE
  }

  final String scanId;
  final Span span;

  /** The SQL execution that started it, or "". */
  final String executionId;

  /** How long it may wait, unfinished, for its next job. */
  final long patienceNanos;

  final Set<Integer> stages = new HashSet<>();
  final Set<Integer> caches = new HashSet<>();

  /** Whether its caches were emptied since it last served a partition. */
  boolean wasEmptied;

  private final BitSet served = new BitSet();
  private final Map<String, HeldSnapshot> snapshots = new HashMap<>();
  private long lastBusyNanos = System.nanoTime();
  private boolean complete;
  private boolean released;

  Evaluation(String scanId, Span span, String executionId, long patienceNanos) {
    this.scanId = scanId;
    this.span = span;
    this.executionId = executionId;
    this.patienceNanos = patienceNanos;
  }

  HeldSnapshot serve(Claim claim, boolean stageReadsAll) {
    stages.add(claim.stageId());
    served.set(claim.partition());
    complete |=
        (stageReadsAll && span != Span.CACHE) || served.cardinality() == claim.scanPartitions();
    wasEmptied = false;
    markBusy();
    return snapshots.computeIfAbsent(claim.endpoint(), endpoint -> new HeldSnapshot());
  }

  /** Whether a later job may go on where this one stopped. */
  boolean awaits(int partition) {
    return !complete && !served.get(partition);
  }

  /** What was served is not, or is no longer, in the cache. */
  void forgetServed() {
    served.clear();
    complete = false;
  }

  boolean isComplete() {
    return complete;
  }

  void markBusy() {
    lastBusyNanos = System.nanoTime();
  }

  boolean hasWaitedTooLong() {
    return System.nanoTime() - lastBusyNanos > patienceNanos;
  }

  boolean isReleased() {
    return released;
  }

  /** Whether a later task could still take up its work, and must then be refused. */
  boolean isWorthRemembering() {
    return span == Span.JOBS ? !complete : span == Span.CACHE && complete && !caches.isEmpty();
  }

  /** Returns the snapshots for the caller to release, which takes network time. */
  List<HeldSnapshot> end() {
    List<HeldSnapshot> held = new ArrayList<>(snapshots.values());
    snapshots.clear();
    released = true;
    return held;
  }
}
