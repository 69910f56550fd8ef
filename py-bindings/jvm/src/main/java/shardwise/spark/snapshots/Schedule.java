package shardwise.spark.snapshots;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.execution.SQLExecution;

/**
 * The running jobs and their stages, as far as Spark's events have told. Its owner synchronises.
 */
final class Schedule {
  /**
   * @param executionId its SQL execution, or ""
   * @param isTake whether it is part of an RDD's {@code take}, whose jobs follow each other at once
   */
  record Stage(
      int tasks, boolean writesShuffle, String executionId, Set<Integer> caches, boolean isTake) {}

  record Job(Set<Integer> stages, Set<Integer> caches) {}

  private final Map<Integer, Job> jobs = new HashMap<>();
  private final Map<Integer, Stage> stages = new HashMap<>();
  private int latestStageId = -1;

  void start(SparkListenerJobStart event) {
    Job job = new Job(new HashSet<>(), new HashSet<>());
    event
        .stageInfos()
        .foreach(stage -> job.stages().add(stage.stageId()) | job.caches().addAll(cachesOf(stage)));
    jobs.put(event.jobId(), job);
    latestStageId = job.stages().stream().reduce(latestStageId, Math::max);
  }

  void submit(SparkListenerStageSubmitted event) {
    StageInfo info = event.stageInfo();
    String executionId =
        event.properties() == null
            ? ""
            : event.properties().getProperty(SQLExecution.EXECUTION_ID_KEY(), "");
    boolean isTake =
        Stream.of("take ", "first ", "isEmpty ", "runJob ").anyMatch(info.name()::startsWith);
    stages.put(
        info.stageId(),
        new Stage(
            info.numTasks(), info.shuffleDepId().isDefined(), executionId, cachesOf(info), isTake));
  }

  /** Null if the job started before anyone listened. */
  Job end(int jobId) {
    Job job = jobs.remove(jobId);
    stages.keySet().removeIf(this::hasEnded);
    return job;
  }

  /** Null until its event has come, and after its job. */
  Stage stage(int stageId) {
    return stages.get(stageId);
  }

  boolean hasEnded(int stageId) {
    return stageId <= latestStageId && !isRunning(Set.of(stageId), Set.of());
  }

  /** Whether a running job has one of the stages or uses one of the caches. */
  boolean isRunning(Set<Integer> stageIds, Set<Integer> caches) {
    return jobs.values().stream()
        .anyMatch(
            job ->
                !Collections.disjoint(job.stages(), stageIds)
                    || !Collections.disjoint(job.caches(), caches));
  }

  private static Set<Integer> cachesOf(StageInfo stage) {
    Set<Integer> caches = new HashSet<>();
    stage.rddInfos().foreach(rdd -> rdd.storageLevel().isValid() && caches.add(rdd.id()));
    return caches;
  }
}
