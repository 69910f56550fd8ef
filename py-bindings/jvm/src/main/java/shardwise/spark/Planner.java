package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.drivers.Databases;
import shardwise.drivers.JdbcConnection;

/** Plans the reads of one loaded table, by running the core's questions on Spark's driver. */
final class Planner {
  private static final int MOST_KEPT_CONNECTIONS = 8;

  private final Core core = new Core();
  private final ObjectNode settings = Json.object();

  /** The answers that fixed the schema. Sizes and bounds are asked again for each scan. */
  private final ArrayNode schemaAnswers = Json.list();

  private final JsonNode schemaPlan;
  private final ZoneId zone = ZoneId.systemDefault();

  Planner(Map<String, String> options) {
    settings
        .putObject("host")
        .put("kind", "spark")
        .put("parallelism", SparkSession.active().sparkContext().defaultParallelism())
        .put("keepsUtc", zone.normalized().equals(ZoneOffset.UTC));
    options.forEach(settings.putObject("options")::put);
    schemaPlan = interview(Json.object().put("schemaOnly", true), schemaAnswers).get("plan");
  }

  JsonNode schemaPlan() {
    return schemaPlan;
  }

  /** The zone in which zoneless values become instants, as in Spark's own {@code jdbc} source. */
  ZoneId zone() {
    return zone;
  }

  /** The host and the options, which is all of the request that a task needs. It holds secrets. */
  String settings() {
    return settings.toString();
  }

  /** The answers that a scan starts from. */
  ArrayNode schemaAnswers() {
    return Json.list().addAll(schemaAnswers);
  }

  /** {@code wanted} has the request's other members. New answers are added to {@code answers}. */
  synchronized ObjectNode plan(ObjectNode wanted, ArrayNode answers) {
    return interview(wanted, answers);
  }

  synchronized String text(JsonNode plan) {
    return core.call("planText", Json.object().set("plan", plan)).path("text").asText();
  }

  private ObjectNode interview(ObjectNode wanted, ArrayNode answers) {
    ObjectNode request = Json.object().setAll(settings);
    Databases databases = new Databases(core, request.setAll(wanted));
    Map<String, JdbcConnection> open = new LinkedHashMap<>();
    int known = answers.size();
    try {
      while (true) {
        ObjectNode reply = core.call("plan", databases.members().set("answers", answers));
        if (reply.has("plan")) {
          return reply;
        }
        reply.path("questions").forEach(question -> answers.add(answer(question, databases, open)));
      }
    } catch (ShardwiseException error) {
      // A later action asks again, and may find the database in order.
      while (answers.size() > known) {
        answers.remove(known);
      }
      throw error;
    } finally {
      open.values().forEach(JdbcConnection::close);
    }
  }

  private static ObjectNode answer(
      JsonNode question, Databases databases, Map<String, JdbcConnection> open) {
    String endpoint = question.path("endpoint").asText();
    ObjectNode answer =
        Json.object().put("id", question.path("id").asText()).put("endpoint", endpoint);
    try {
      if (!open.containsKey(endpoint)) {
        if (open.size() == MOST_KEPT_CONNECTIONS) {
          open.remove(open.keySet().iterator().next()).close();
        }
        open.put(endpoint, databases.connect(endpoint));
      }
    } catch (SQLException error) {
      return answer.set("error", Databases.cause("connect", error));
    }
    return ask(open.get(endpoint), question, answer);
  }

  private static ObjectNode ask(JdbcConnection connection, JsonNode question, ObjectNode answer) {
    String kind = question.path("kind").asText();
    String sql = question.path("sql").asText();
    try {
      connection.executeAll(question.path("setup"));
      answer.set(kind, kind.equals("columns") ? connection.columns(sql) : connection.rows(sql));
    } catch (SQLException error) {
      answer.set("error", Databases.cause("question", error));
    }
    try {
      connection.executeAll(question.path("teardown"));
    } catch (SQLException broken) {
      // The next question on this connection says so.
    }
    return answer;
  }
}
