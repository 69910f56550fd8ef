package shardwise.spark.snapshots;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.JobFailed;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerUnpersistRDD;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionEnd;
import org.apache.spark.util.ThreadUtils;
import shardwise.spark.snapshots.Evaluation.Span;
import shardwise.spark.snapshots.Schedule.Job;
import shardwise.spark.snapshots.Schedule.Stage;

/**
 * Decides which evaluation a task belongs to, and releases that evaluation's snapshots when it
 * ends. Spark tells a source neither, so both are worked out from its scheduler's events.
 */
final class SnapshotKeeper extends SparkListener {
  private static final String IDLE_SETTING = "spark.shardwise.snapshotIdleSeconds";
  private static final int DEFAULT_IDLE_SECONDS = 60;

  /** For a next job that comes at once if it comes at all. */
  private static final long MOMENT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /**
   * A stage's event is posted before its tasks start, and is this late only if Spark dropped it.
   */
  private static final long EVENT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(60);

  private static final long SWEEP_MILLISECONDS = 250;
  private static final int MOST_REMEMBERED = 1000;

  private final ScheduledExecutorService timer =
      ThreadUtils.newDaemonSingleThreadScheduledExecutor("shardwise-snapshot-keeper");
  private final long idleNanos;
  private final Caches caches;
  private final Schedule schedule = new Schedule();

  /** Newest first. */
  private final Deque<Evaluation> evaluations = new ArrayDeque<>();

  /** Stages that have used stale parts of a cache, so that no retry may succeed. */
  private final Set<Integer> spoiledStages = new HashSet<>();

  SnapshotKeeper(SparkContext context) {
    idleNanos =
        TimeUnit.SECONDS.toNanos(context.getConf().getInt(IDLE_SETTING, DEFAULT_IDLE_SECONDS));
    caches = new Caches(context);
    timer.scheduleWithFixedDelay(
        this::sweep, SWEEP_MILLISECONDS, SWEEP_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  String snapshotFor(Claim claim) {
    return assign(claim).id(claim);
  }

  private synchronized HeldSnapshot assign(Claim claim) {
    Stage stage = awaitStage(claim);
    boolean readsAll = stage.tasks() >= claim.stagePartitions();
    Set<Integer> fed = caches.fedBy(claim.scanId(), stage.caches());
    Evaluation evaluation =
        fed.isEmpty() ? findByJobs(claim, stage, readsAll) : findByCache(claim, fed);
    if (evaluation == null) {
      if (stage.writesShuffle() && !readsAll) {
        throw HeldSnapshot.lost(
            claim, "Spark kept some partitions from an earlier action and lost others");
      }
      Span span =
          !fed.isEmpty() ? Span.CACHE : isRunning(stage.executionId()) ? Span.EXECUTION : Span.JOBS;
      long patience =
          span == Span.CACHE ? MOMENT_NANOS : stage.isTake() ? 2 * MOMENT_NANOS : idleNanos;
      evaluation = new Evaluation(claim.scanId(), span, stage.executionId(), patience);
      evaluations.addFirst(evaluation);
    } else if (evaluation.isReleased()) {
      throw HeldSnapshot.lost(
          claim, "no partition was asked for during " + IDLE_SETTING + ", which can be raised");
    }
    evaluation.caches.addAll(fed);
    return evaluation.serve(claim, readsAll);
  }

  private Evaluation findByJobs(Claim claim, Stage stage, boolean readsAll) {
    Predicate<Evaluation> isRelated =
        other -> other.span != Span.CACHE && other.executionId.equals(stage.executionId());
    Evaluation same =
        find(
            claim,
            isRelated.and(
                other -> other.span == Span.EXECUTION || other.stages.contains(claim.stageId())));
    if (same != null || readsAll) {
      return same;
    }
    Evaluation latest = find(claim, isRelated);
    return latest != null && latest.awaits(claim.partition()) ? latest : null;
  }

  private Evaluation findByCache(Claim claim, Set<Integer> fed) {
    Evaluation filler = find(claim, other -> !Collections.disjoint(other.caches, fed));
    if (filler != null && filler.isReleased()) {
      evaluations.remove(filler);
      if (caches.spill(fed)) {
        spoiledStages.add(claim.stageId());
        caches.empty(fed);
      }
    }
    if (spoiledStages.contains(claim.stageId())) {
      throw HeldSnapshot.lost(
          claim, "Spark lost a part of the cache, so the rest of it has been dropped");
    }
    return filler == null || filler.isReleased() ? null : filler;
  }

  private Evaluation find(Claim claim, Predicate<Evaluation> test) {
    return evaluations.stream()
        .filter(other -> other.scanId.equals(claim.scanId()))
        .filter(test)
        .findFirst()
        .orElse(null);
  }

  private Stage awaitStage(Claim claim) {
    int id = claim.stageId();
    long deadline = System.nanoTime() + EVENT_WAIT_NANOS;
    try {
      while (schedule.stage(id) == null && !schedule.hasEnded(id) && System.nanoTime() < deadline) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    if (schedule.stage(id) == null) {
      throw HeldSnapshot.lost(claim, "its job has ended, or Spark dropped its scheduler's events");
    }
    return schedule.stage(id);
  }

  private static boolean isRunning(String executionId) {
    return !executionId.isEmpty()
        && SQLExecution.getQueryExecution(Long.parseLong(executionId)) != null;
  }

  @Override
  public synchronized void onJobStart(SparkListenerJobStart event) {
    schedule.start(event);
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    schedule.submit(event);
    notifyAll();
  }

  @Override
  public synchronized void onJobEnd(SparkListenerJobEnd event) {
    Job job = schedule.end(event.jobId());
    for (Evaluation evaluation : evaluations) {
      boolean wasItsJob = job != null && !Collections.disjoint(job.stages(), evaluation.stages);
      if (wasItsJob && evaluation.span == Span.CACHE && event.jobResult() instanceof JobFailed) {
        evaluation.forgetServed();
      }
    }
    spoiledStages.removeIf(schedule::hasEnded);
    notifyAll();
    sweep();
  }

  @Override
  public synchronized void onUnpersistRDD(SparkListenerUnpersistRDD event) {
    evaluations.forEach(evaluation -> evaluation.caches.remove(event.rddId()));
  }

  @Override
  public synchronized void onOtherEvent(SparkListenerEvent event) {
    if (event instanceof SparkListenerSQLExecutionEnd end) {
      String executionId = Long.toString(end.executionId());
      release(
          evaluation ->
              evaluation.span == Span.EXECUTION && evaluation.executionId.equals(executionId));
    }
  }

  @Override
  public synchronized void onApplicationEnd(SparkListenerApplicationEnd event) {
    release(evaluation -> true);
    timer.shutdown();
  }

  private synchronized void sweep() {
    release(this::isOver);
    while (evaluations.size() > MOST_REMEMBERED && evaluations.getLast().isReleased()) {
      evaluations.removeLast();
    }
  }

  private boolean isOver(Evaluation evaluation) {
    if (evaluation.span == Span.EXECUTION) {
      return !isRunning(evaluation.executionId);
    }
    if (schedule.isRunning(evaluation.stages, evaluation.caches)) {
      evaluation.markBusy();
      return false;
    }
    if (evaluation.isComplete() || !evaluation.hasWaitedTooLong()) {
      return evaluation.isComplete();
    }
    if (evaluation.span == Span.JOBS || evaluation.wasEmptied) {
      return true;
    }
    // A half-filled cache must not be finished from a later snapshot. This one stays a moment
    // longer, for a job that has already read what is dropped here.
    caches.empty(evaluation.caches);
    evaluation.forgetServed();
    evaluation.wasEmptied = true;
    evaluation.markBusy();
    return false;
  }

  private void release(Predicate<Evaluation> hasEnded) {
    for (Evaluation evaluation : evaluations) {
      if (!evaluation.isReleased() && hasEnded.test(evaluation)) {
        evaluation.end().forEach(snapshot -> timer.execute(snapshot::release));
      }
    }
    evaluations.removeIf(evaluation -> evaluation.isReleased() && !evaluation.isWorthRemembering());
  }
}
