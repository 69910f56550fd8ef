package shardwise.spark.snapshots;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerApplicationEnd;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.sql.execution.SQLExecution;
import org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionEnd;
import org.apache.spark.util.ThreadUtils;

/**
 * Decides which evaluation a task belongs to, and releases that evaluation's snapshots when it
 * ends. Spark tells a source neither, so both are worked out from its scheduler's events.
 */
final class SnapshotKeeper extends SparkListener {
  private static final String IDLE_SETTING = "spark.shardwise.snapshotIdleSeconds";
  private static final int DEFAULT_IDLE_SECONDS = 60;

  /** A stage's event is posted before its tasks start, and is late only if Spark dropped it. */
  private static final long EVENT_WAIT_NANOS = TimeUnit.SECONDS.toNanos(60);

  private static final int MOST_REMEMBERED = 1000;

  private record Stage(int tasks, boolean writesShuffle, String executionId) {}

  private final ScheduledExecutorService timer =
      ThreadUtils.newDaemonSingleThreadScheduledExecutor("shardwise-snapshot-keeper");
  private final long idleNanos;
  private final Map<Integer, Set<Integer>> stagesByRunningJob = new HashMap<>();
  private final Map<Integer, Stage> stages = new HashMap<>();
  private int latestStageId = -1;

  /** Newest first. An iteration that timed out stays, so that its next job can be refused. */
  private final Deque<Evaluation> evaluations = new ArrayDeque<>();

  SnapshotKeeper(SparkContext context) {
    idleNanos =
        TimeUnit.SECONDS.toNanos(context.getConf().getInt(IDLE_SETTING, DEFAULT_IDLE_SECONDS));
    timer.scheduleWithFixedDelay(this::sweep, 1, 1, TimeUnit.SECONDS);
  }

  String snapshotFor(Claim claim) {
    return assign(claim).id(claim);
  }

  private synchronized HeldSnapshot assign(Claim claim) {
    Stage stage = awaitStage(claim);
    boolean readsAll = stage.tasks() >= claim.stagePartitions();
    Evaluation evaluation = findEvaluation(claim, stage, readsAll);
    if (evaluation == null) {
      if (stage.writesShuffle() && !readsAll) {
        throw HeldSnapshot.lost(
            claim, "Spark kept some partitions from an earlier action and lost others");
      }
      evaluation =
          new Evaluation(claim.scanId(), stage.executionId(), isRunning(stage.executionId()));
      evaluations.addFirst(evaluation);
    } else if (evaluation.isReleased()) {
      throw HeldSnapshot.lost(
          claim, "no partition was asked for during " + IDLE_SETTING + ", which can be raised");
    }
    return evaluation.serve(claim, readsAll);
  }

  private Evaluation findEvaluation(Claim claim, Stage stage, boolean readsAll) {
    Evaluation found = null;
    for (Evaluation evaluation : evaluations) {
      if (!evaluation.scanId.equals(claim.scanId())
          || !evaluation.executionId.equals(stage.executionId())) {
        continue;
      }
      if (evaluation.endsWithExecution || evaluation.stages.contains(claim.stageId())) {
        return evaluation;
      }
      found = found == null ? evaluation : found;
    }
    return found != null && !readsAll && found.awaits(claim.partition()) ? found : null;
  }

  private Stage awaitStage(Claim claim) {
    long deadline = System.nanoTime() + EVENT_WAIT_NANOS;
    try {
      while (!stages.containsKey(claim.stageId())
          && !hasEnded(claim.stageId())
          && System.nanoTime() < deadline) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    if (!stages.containsKey(claim.stageId())) {
      throw HeldSnapshot.lost(claim, "its job has ended, or Spark dropped its scheduler's events");
    }
    return stages.get(claim.stageId());
  }

  private boolean hasEnded(int stageId) {
    return stageId <= latestStageId && !isInRunningJob(Set.of(stageId));
  }

  private boolean isInRunningJob(Set<Integer> stageIds) {
    return stagesByRunningJob.values().stream()
        .anyMatch(running -> !Collections.disjoint(running, stageIds));
  }

  private static boolean isRunning(String executionId) {
    return !executionId.isEmpty()
        && SQLExecution.getQueryExecution(Long.parseLong(executionId)) != null;
  }

  @Override
  public synchronized void onJobStart(SparkListenerJobStart event) {
    Set<Integer> stageIds = new HashSet<>();
    event.stageInfos().foreach(stage -> stageIds.add(stage.stageId()));
    stagesByRunningJob.put(event.jobId(), stageIds);
    latestStageId = stageIds.stream().reduce(latestStageId, Math::max);
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    String executionId =
        event.properties() == null
            ? ""
            : event.properties().getProperty(SQLExecution.EXECUTION_ID_KEY(), "");
    boolean writesShuffle = event.stageInfo().shuffleDepId().isDefined();
    stages.put(
        event.stageInfo().stageId(),
        new Stage(event.stageInfo().numTasks(), writesShuffle, executionId));
    notifyAll();
  }

  @Override
  public synchronized void onJobEnd(SparkListenerJobEnd event) {
    stagesByRunningJob.remove(event.jobId());
    stages.keySet().removeIf(stageId -> !isInRunningJob(Set.of(stageId)));
    notifyAll();
    sweep();
  }

  @Override
  public synchronized void onOtherEvent(SparkListenerEvent event) {
    if (event instanceof SparkListenerSQLExecutionEnd end) {
      String executionId = Long.toString(end.executionId());
      release(
          evaluation -> evaluation.endsWithExecution && evaluation.executionId.equals(executionId));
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
    if (evaluation.endsWithExecution) {
      return !isRunning(evaluation.executionId);
    }
    if (isInRunningJob(evaluation.stages)) {
      evaluation.lastBusyNanos = System.nanoTime();
      return false;
    }
    return !evaluation.isUnfinishedIteration()
        || System.nanoTime() - evaluation.lastBusyNanos > idleNanos;
  }

  private void release(Predicate<Evaluation> hasEnded) {
    for (Evaluation evaluation : evaluations) {
      if (!evaluation.isReleased() && hasEnded.test(evaluation)) {
        evaluation.end().forEach(snapshot -> timer.execute(snapshot::release));
      }
    }
    evaluations.removeIf(
        evaluation -> evaluation.isReleased() && !evaluation.isUnfinishedIteration());
  }
}
