package shardwise.spark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import shardwise.ShardwiseException;
import shardwise.SourceOptions;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.dialogue.Databases;
import shardwise.dialogue.Interview;

/** Plans the reads of one loaded table, by running the core's questions on Spark's driver. */
final class Planner {
  private final Core core = new Core();
  private final ObjectNode settings;

  /** The answers that fixed the schema. Sizes and bounds are asked again for each scan. */
  private final ArrayNode schemaAnswers = Json.list();

  private final JsonNode schemaPlan;
  private final ZoneId zone = ZoneId.systemDefault();

  Planner(SourceOptions options) {
    settings = Databases.requestFor(options);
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
    int known = answers.size();
    try (Interview interview = new Interview(databases)) {
      while (true) {
        ObjectNode reply = core.call("plan", databases.members().set("answers", answers));
        if (reply.has("plan")) {
          return reply;
        }
        answers.addAll(interview.answer(reply));
      }
    } catch (ShardwiseException error) {
      // A later action asks again, and may find the database in order.
      while (answers.size() > known) {
        answers.remove(known);
      }
      throw error;
    }
  }
}
