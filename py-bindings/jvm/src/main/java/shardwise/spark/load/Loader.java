package shardwise.spark.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.dialogue.Databases;
import shardwise.dialogue.Interview;
import shardwise.spark.load.text.Detector;
import shardwise.spark.load.text.TextSource;
import shardwise.spark.write.WriteJob;

/** One job, from its options to its report. */
final class Loader {
  private static final String FORMAT = "shardwise-load";

  private final Core core;
  private final SparkSession spark;
  private final JsonNode job;
  private final PrintStream out;
  private final PrintStream errors;
  private final Configuration settings;

  /**
   * What each of the load's operations is told: the {@code request}, and then the {@code target}.
   */
  private final ObjectNode members = Json.object();

  private final JsonNode split;
  private final Map<String, String> writeOptions = new LinkedHashMap<>();

  Loader(Core core, SparkSession spark, JsonNode job, PrintStream out, PrintStream errors) {
    this.core = core;
    this.spark = spark;
    this.job = job;
    this.out = out;
    this.errors = errors;
    settings = spark.sparkContext().hadoopConfiguration();
    ObjectNode request = members.putObject("request");
    request.set("options", job.get("options"));
    request.putObject("host").put("kind", "spark");
    split = core.call("splitOptions", members);
    addOptions(split.path("options"));
  }

  void load() throws IOException {
    String path = split.path("path").asText();
    String home = job.path("file").asText();
    SourceFiles found = job.has("sql") ? null : SourceFiles.find(path, home, settings);
    members.set("target", describeTarget());
    if (members.path("target").path("isLeftAlone").asBoolean()) {
      out.println(report(Json.object(), null).path("text").asText());
      return;
    }
    try (RejectFile rejects = openRejectFile(found)) {
      Source source = open(found);
      describe(source);
      JsonNode report = write(source);
      out.println(report.path("text").asText());
      if (rejects != null) {
        keep(report, rejects);
      }
    }
  }

  private void keep(JsonNode report, RejectFile rejects) {
    List<String> lines = Json.texts(report.path("rejects"));
    try {
      rejects.commit(lines);
    } catch (ShardwiseException error) {
      lines.forEach(errors::println);
      String message = error.getMessage() + " " + report.path("ifUnstored").asText();
      throw new ShardwiseException(error.getCondition(), message, false);
    }
  }

  private void addOptions(JsonNode options) {
    options
        .properties()
        .forEach(own -> writeOptions.putIfAbsent(own.getKey(), own.getValue().asText()));
  }

  private JsonNode describeTarget() {
    ObjectNode request = Databases.requestFor(new SourceOptions(FORMAT, writeOptions));
    request.putObject("write").put("job", "0".repeat(12)).put("planOnly", true);
    Databases databases = new Databases(core, request);
    try (Interview interview = new Interview(databases)) {
      ObjectNode reply = databases.converse("loadTarget", databases.members(), interview::answer);
      if (reply.has("error")) {
        throw Core.exceptionOf(reply.get("error"));
      }
      return reply.get("result");
    }
  }

  /** Null if no row may be rejected. */
  private RejectFile openRejectFile(SourceFiles found) throws IOException {
    String path = split.path("rejectFile").asText();
    List<String> inUse = new ArrayList<>(List.of(job.path("file").asText()));
    if (found == null) {
      inUse.add(job.path("sqlFile").asText());
    } else {
      found.files().forEach(file -> inUse.add(file.name()));
    }
    for (JsonNode database : members.path("target").path("files")) {
      String real = FileIdentity.destinationOf(database.path("path").asText());
      Json.texts(database.path("suffixes")).forEach(suffix -> inUse.add(real + suffix));
    }
    return path.isEmpty() ? null : new RejectFile(path, inUse, settings);
  }

  private Source open(SourceFiles found) throws IOException {
    if (found == null) {
      return TypedSource.ofQuery(spark, job, split.path("mostRejects").asInt() > 0);
    }
    Detector detector = new Detector(members.toString(), new SerializableConfiguration(settings));
    boolean hasOthers = found.files().size() > 1;
    ObjectNode layout = detector.sniff(core, found.files().get(0), null, hasOthers);
    return layout.path("isText").asBoolean()
        ? new TextSource(spark, core, detector, found.files(), layout)
        : TypedSource.ofFiles(new TypedFiles(spark, core, found), layout);
  }

  private void describe(Source source) {
    addOptions(source.plan().path("options"));
    Json.texts(source.plan().path("warnings")).forEach(this::warn);
    ObjectNode description = Json.object();
    description.set("write", conduct(source, true));
    description.set("layouts", source.layouts());
    description.set("plan", source.plan());
    out.println(core.call("describeLoad", description).path("text").asText());
  }

  private JsonNode write(Source source) {
    JsonNode result;
    try {
      result = conduct(source, false);
    } catch (ShardwiseException error) {
      JsonNode report = report(Json.object().put("message", error.getMessage()), source);
      throw new ShardwiseException(
          error.getCondition(), report.path("message").asText(), error.isRetryable());
    }
    return report(Json.object().set("result", result), source);
  }

  private JsonNode conduct(Source source, boolean planOnly) {
    ObjectNode write = Json.object().put("planOnly", planOnly);
    ObjectNode marks = write.putObject("marks");
    marks.set("mostRejects", split.get("mostRejects"));
    if (source.plan().has("rows")) {
      marks.set("rows", source.plan().get("rows"));
    }
    SourceOptions options = new SourceOptions(FORMAT, writeOptions);
    return WriteJob.load(source.rows(), options, write, planOnly ? repeated -> {} : this::warn);
  }

  private JsonNode report(ObjectNode ending, Source source) {
    ObjectNode call = members.deepCopy().setAll(ending);
    call.set("table", members.path("target").get("table"));
    JsonNode report = core.call("reportLoad", call);
    if (!report.has("origins")) {
      return report;
    }
    List<Long> origins = Json.texts(report.get("origins")).stream().map(Long::valueOf).toList();
    return core.call("reportLoad", call.set("found", source.find(origins)));
  }

  private void warn(String warning) {
    errors.println("Warning: " + warning);
  }
}
