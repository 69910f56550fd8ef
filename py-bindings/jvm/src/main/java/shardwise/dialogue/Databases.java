package shardwise.dialogue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.drivers.Connector;
import shardwise.drivers.DatabaseConnection;

/** Connects to a request's databases, and has the core explain what goes wrong there. */
public record Databases(Core core, ObjectNode request) {
  /** How the names of those settings of Spark's start that the core reads. */
  private static final List<String> SETTINGS =
      List.of("spark.shardwise.", "spark.iris.", "spark.sql.timestampType");

  /** The part of a request that says who asks, and with which options. */
  public static ObjectNode requestFor(SourceOptions options) {
    ObjectNode request = Json.object();
    ObjectNode host = request.putObject("host");
    host.put("kind", "spark")
        .put("format", options.format())
        .put("parallelism", SparkSession.active().sparkContext().defaultParallelism())
        .put("keepsUtc", ZoneId.systemDefault().normalized().equals(ZoneOffset.UTC));
    ObjectNode settings = host.putObject("settings");
    CollectionConverters.asJava(SparkSession.active().conf().getAll())
        .forEach(
            (name, value) -> {
              if (SETTINGS.stream().anyMatch(name::startsWith)) {
                settings.put(name, value);
              }
            });
    options.values().forEach(request.putObject("options")::put);
    return request;
  }

  /**
   * Calls the operation, and answers each round of questions, until it has none. Gives its last
   * reply.
   */
  public ObjectNode converse(
      String op, ObjectNode members, Function<JsonNode, List<ObjectNode>> answerer) {
    ArrayNode answers = members.putArray("answers");
    while (true) {
      ObjectNode reply = core.attempt(op, members);
      if (!reply.has("questions")) {
        return reply;
      }
      answerer.apply(reply).forEach(answer -> record(answers, answer));
    }
  }

  /** One with a memo takes the place of an earlier one with its id. */
  private static void record(ArrayNode answers, ObjectNode answer) {
    for (int i = answers.size() - 1; i >= 0 && answer.hasNonNull("memo"); i--) {
      if (answers.get(i).path("id").equals(answer.path("id"))) {
        answers.remove(i);
      }
    }
    answers.add(answer);
  }

  /** Opens a connection with the settings that the core gives for the endpoint. */
  public DatabaseConnection connect(String endpoint) throws SQLException {
    JsonNode target;
    // Several endpoints are asked at once.
    synchronized (core) {
      target = core.call("connection", members().put("endpoint", endpoint));
    }
    return Connector.open(target);
  }

  /** Runs a scan's {@code mapCheck} on the coordinator. */
  public void checkMap(JsonNode task, JsonNode check) {
    ObjectNode members = members().put("endpoint", check.path("endpoint").asText());
    String stage = "connect";
    try (DatabaseConnection connection = connect(check.path("endpoint").asText())) {
      stage = "map";
      connection.executeAll(check.path("setup"));
    } catch (SQLException error) {
      throw explain(members.set("task", task), cause(stage, error));
    }
  }

  /** The members that every call about this request starts from. */
  public ObjectNode members() {
    return Json.object().set("request", request);
  }

  /** The driver's exception is left behind, as it may hold a secret. */
  public ShardwiseException explain(JsonNode task, String stage, SQLException error) {
    return explain(members().set("task", task), cause(stage, error));
  }

  private ShardwiseException explain(ObjectNode members, ObjectNode cause) {
    try {
      core.call("explainFailure", members.set("cause", cause));
    } catch (ShardwiseException coded) {
      return coded;
    }
    throw new IllegalStateException("the core did not explain a failure");
  }

  public static ObjectNode cause(String stage, SQLException error) {
    return Json.object()
        .put("stage", error instanceof Connector.InitFailure ? "init" : stage)
        .put("endpoint", error instanceof FailureAt at ? at.endpoint() : null)
        .put("number", error.getErrorCode())
        .put("state", Objects.toString(error.getSQLState(), ""))
        .put("message", Objects.toString(error.getMessage(), error.toString()));
  }

  /** Its secrets stay out of logs. */
  @Override
  public String toString() {
    return "Databases";
  }
}
