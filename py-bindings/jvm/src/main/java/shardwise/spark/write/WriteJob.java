package shardwise.spark.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.dialogue.Databases;
import shardwise.dialogue.Interview;

/**
 * One write, as Spark's driver conducts it: it does what the core asks until that has an ending.
 */
public final class WriteJob {
  private static final Logger LOG = LoggerFactory.getLogger(WriteJob.class);
  private static final int ID_BYTES = 6;
  private static final String STOPPED = "STOPPED";
  private static final Pattern CODED_MESSAGE = Pattern.compile("([A-Z]+(?:_[A-Z]+)+): .*");

  private final Dataset<Row> data;
  private final ObjectNode request;

  /** An error from outside Shardwise, which the core cleans up after. */
  private Throwable interruption;

  /** {@code write} has the {@code mode}, and for SQL's INSERT how columns are matched. */
  private WriteJob(Dataset<Row> data, SourceOptions options, ObjectNode write) {
    this.data = data;
    request = Databases.requestFor(options);
    byte[] id = new byte[ID_BYTES];
    new SecureRandom().nextBytes(id);
    ArrayNode schema = write.put("job", HexFormat.of().formatHex(id)).putArray("schema");
    StructField[] fields = data.schema().fields();
    for (StructField field : Arrays.copyOf(fields, fields.length - (write.has("marks") ? 2 : 0))) {
      schema
          .addObject()
          .put("name", field.name())
          .put("type", TypeNames.of(field.dataType()))
          .put("nullable", field.nullable());
    }
    write
        .putObject("process")
        .put("machine", machineName())
        .put("id", ProcessHandle.current().pid())
        .put("time", Instant.now().truncatedTo(ChronoUnit.MILLIS).toString());
    request.set("write", write);
  }

  public static void save(Dataset<Row> data, SourceOptions options, String mode) {
    new WriteJob(data, options, Json.object().put("mode", mode)).run(LOG::warn);
  }

  static void insert(Dataset<Row> data, SourceOptions options, String mode, boolean byName) {
    ObjectNode write = Json.object().put("mode", mode).put("insert", byName ? "name" : "position");
    new WriteJob(data, options, write).run(LOG::warn);
  }

  /** With {@code marks} in {@code write}, they are the data's last two columns. */
  public static JsonNode load(
      Dataset<Row> data, SourceOptions options, ObjectNode write, Consumer<String> onWarning) {
    return new WriteJob(data, options, write).run(onWarning);
  }

  private static String machineName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException nameless) {
      return "";
    }
  }

  private JsonNode run(Consumer<String> onWarning) {
    Databases databases = new Databases(new Core(), request);
    ObjectNode reply;
    try (Interview interview = new Interview(databases)) {
      reply = databases.converse("write", databases.members(), round -> answer(round, interview));
    }
    Json.texts(reply.path("warnings")).forEach(onWarning);
    if (interruption != null && !reply.path("isUrgent").asBoolean()) {
      throw Unchecked.rethrow(interruption);
    } else if (!reply.has("result")) {
      throw Core.exceptionOf(reply.has("error") ? reply.get("error") : reply.get("failure"));
    }
    JsonNode result = reply.get("result");
    LOG.info(
        "The write has ended: {}, {} rows", result.path("action").asText(), result.path("rows"));
    return result;
  }

  private List<ObjectNode> answer(JsonNode round, Interview interview) {
    JsonNode first = round.path("questions").path(0);
    boolean isTasks = first.path("kind").asText().equals("tasks");
    return isTasks ? List.of(runTasks(first)) : interview.answer(round);
  }

  private ObjectNode runTasks(JsonNode question) {
    LOG.info(question.path("planText").asText());
    String script = question.path("script").toString();
    WriteTask task =
        new WriteTask(request.toString(), script, data.schema(), ZoneId.systemDefault());
    ObjectNode answer = Interview.answerTo(question);
    try {
      Dataset<Row> parts = inPartitionsOf(question.path("rowsPerTask").asInt());
      return answer.set("rows", Tasks.run(parts, question.path("mostTasks").asInt(), task));
    } catch (Throwable error) {
      return answer.set("failure", failureOf(error));
    }
  }

  /** With 0, the data stays as it is. */
  private Dataset<Row> inPartitionsOf(int rows) {
    if (rows == 0) {
      return data;
    }
    JsonNode known = request.path("write").path("marks").path("rows");
    long count = known.isMissingNode() ? data.count() : known.asLong();
    return data.repartition(Math.toIntExact(Math.max(count - 1, 0) / rows + 1));
  }

  /** A task's last failure comes as the cause of Spark's own exception, or as its text alone. */
  private ObjectNode failureOf(Throwable error) {
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      Matcher coded = CODED_MESSAGE.matcher(String.valueOf(cause.getMessage()));
      if (cause instanceof IllegalArgumentException && coded.matches()) {
        boolean isRetryable = !(cause instanceof ShardwiseException own) || own.isRetryable();
        return failure(coded.group(1), coded.group()).put("retryable", isRetryable);
      }
    }
    interruption = error;
    return failure(STOPPED, STOPPED + ": the write was stopped.");
  }

  private static ObjectNode failure(String code, String message) {
    return Json.object().put("code", code).put("message", message);
  }
}
