package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import shardwise.core.Core;
import shardwise.core.Json;

/** Cuts the files into parts and has each surveyed, until the core has a plan. */
final class Surveyor {
  private final JavaSparkContext context;
  private final Core core;
  private final Detector detector;
  private final List<SourceFile> files;
  private final long partBytes;
  private final int tasks;

  /** For each file, its {@code layout} and its {@code surveys}. */
  private final ArrayNode findings = Json.list();

  private final List<List<Part>> parts = new ArrayList<>();

  Surveyor(SparkSession spark, Core core, Detector detector, List<SourceFile> files) {
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    this.core = core;
    this.detector = detector;
    this.files = files;
    // As Spark's own readers choose it. The first part must hold the header.
    SQLConf settings = spark.sessionState().conf();
    long total = files.stream().mapToLong(SourceFile::bytes).sum();
    long share =
        Math.max(total / context.defaultParallelism() + 1, settings.filesOpenCostInBytes());
    partBytes =
        Math.max(Math.min(share, settings.filesMaxPartitionBytes()), 2L * Detector.HEAD_BYTES);
    tasks = (int) Math.max(context.defaultParallelism(), total / partBytes + 1);
  }

  JavaSparkContext context() {
    return context;
  }

  int tasks() {
    return tasks;
  }

  /** The one that an entry of the plan's {@code parts} is about. */
  Part partOf(JsonNode planned) {
    return parts.get(planned.path("file").asInt()).get(planned.path("index").asInt());
  }

  JsonNode layouts() {
    ArrayNode layouts = Json.list();
    findings.forEach(file -> layouts.add(file.get("layout")));
    return layouts;
  }

  JsonNode plan(ObjectNode firstLayout) {
    Detector shared = detector;
    List<ObjectNode> layouts = new ArrayList<>(List.of(firstLayout));
    List<SourceFile> others = files.subList(1, files.size());
    layouts.addAll(
        Errands.run(context, others, tasks, (own, file) -> shared.sniff(own, file, null, true)));
    for (int i = 0; i < files.size(); i++) {
      findings.addObject().set("layout", layouts.get(i));
      parts.add(cut(files.get(i), layouts.get(i), false));
    }
    survey(IntStream.range(0, files.size()).boxed().toList(), false);
    while (true) {
      ObjectNode reply = detector.call(core, "planFiles", Json.object().set("files", findings));
      if (reply.has("plan")) {
        return reply.get("plan");
      }
      List<Integer> doubted = new ArrayList<>();
      reply.path("again").forEach(doubt -> doubted.add(reconsider(doubt)));
      survey(doubted, reply.path("again").path(0).path("checksDoubles").asBoolean());
    }
  }

  private int reconsider(JsonNode doubt) {
    int index = doubt.path("file").asInt();
    SourceFile file = files.get(index);
    ObjectNode finding = (ObjectNode) findings.get(index);
    if (doubt.has("encoding")) {
      finding.set("layout", detector.sniff(core, file, doubt.get("encoding").asText(), true));
    }
    boolean isUncut = doubt.has("isUncut") || parts.get(index).size() == 1;
    parts.set(index, cut(file, finding.get("layout"), isUncut));
    return index;
  }

  private List<Part> cut(SourceFile file, JsonNode layout, boolean isUncut) {
    List<Part> own = new ArrayList<>();
    boolean isLarge = !isUncut && file.bytes() > partBytes && layout.path("canBeCut").asBoolean();
    try {
      long size =
          isLarge && !file.isPacked(detector.settings().value()) ? partBytes : file.bytes() + 1;
      for (long start = 0; start == 0 || start < file.bytes(); start += size) {
        own.add(new Part(file, layout.toString(), start, start + size));
      }
    } catch (IOException error) {
      throw Detector.unreadable(file, error);
    }
    return own;
  }

  private void survey(List<Integer> indexes, boolean checksDoubles) {
    Detector shared = detector;
    List<Part> all = indexes.stream().flatMap(index -> parts.get(index).stream()).toList();
    Errands.Errand<Part> errand =
        (own, part) -> {
          ObjectNode members =
              Json.object().put("pass", "survey").put("checksDoubles", checksDoubles);
          return Pass.resultOf(own, shared, part, members);
        };
    Iterator<ObjectNode> results = Errands.run(context, all, tasks, errand).iterator();
    for (int index : indexes) {
      ArrayNode surveys = ((ObjectNode) findings.get(index)).putArray("surveys");
      parts.get(index).forEach(part -> surveys.add(results.next()));
    }
  }
}
