package shardwise.dialogue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import org.apache.spark.util.ThreadUtils;
import shardwise.core.Json;
import shardwise.drivers.DatabaseConnection;

/** Makes the visits that the core asks for. */
public class Interview implements AutoCloseable {
  private final Databases databases;
  private final Map<String, DatabaseConnection> open = new ConcurrentHashMap<>();

  public Interview(Databases databases) {
    this.databases = databases;
  }

  /** An answer that has only its question's id and endpoint so far. */
  public static ObjectNode answerTo(JsonNode question) {
    return Json.object()
        .put("id", question.path("id").asText())
        .put("endpoint", question.path("endpoint").asText())
        .set("memo", question.get("memo"));
  }

  /** Takes a reply of the core's that has questions. */
  public final List<ObjectNode> answer(JsonNode round) {
    List<List<JsonNode>> visits = new ArrayList<>();
    for (JsonNode places : round.path("visits")) {
      List<JsonNode> questions = new ArrayList<>();
      places.forEach(place -> questions.add(round.path("questions").get(place.asInt())));
      visits.add(questions);
    }
    int most = round.path("mostConnections").asInt(Integer.MAX_VALUE);
    return visits.size() == 1 ? visit(visits.get(0), most) : visitAtOnce(visits, most);
  }

  /** Stops the running statements. Any thread may call it. */
  public final void cancel() {
    open.values().forEach(DatabaseConnection::cancel);
  }

  @Override
  public final void close() {
    open.values().forEach(DatabaseConnection::close);
  }

  /** The one that an earlier question has opened. */
  protected final DatabaseConnection connectionTo(String endpoint) {
    return open.get(endpoint);
  }

  protected void respond(DatabaseConnection connection, JsonNode question, ObjectNode answer)
      throws SQLException {
    String kind = question.path("kind").asText();
    String sql = question.path("sql").asText();
    connection.executeAll(question.path("setup"));
    if (kind.equals("columns")) {
      answer.set(kind, connection.columns(sql));
    } else if (kind.equals("rows")) {
      answer.set(kind, connection.rows(sql));
    } else if (!kind.equals("script")) {
      answer.set("rows", connection.tell(kind, Json.texts(question.path("names"))));
    }
  }

  /** The pool's threads are made by this one, and so find a user's driver as it does. */
  private List<ObjectNode> visitAtOnce(List<List<JsonNode>> visits, int most) {
    ExecutorService pool =
        ThreadUtils.newDaemonFixedThreadPool(Math.min(visits.size(), most), "shardwise-asker");
    List<CompletableFuture<List<ObjectNode>>> asked = new ArrayList<>();
    for (List<JsonNode> questions : visits) {
      asked.add(CompletableFuture.supplyAsync(() -> visit(questions, most), pool));
    }
    try {
      CompletableFuture.allOf(asked.toArray(CompletableFuture[]::new)).join();
      return asked.stream().flatMap(answers -> answers.join().stream()).toList();
    } catch (CompletionException error) {
      throw error.getCause() instanceof RuntimeException cause ? cause : error;
    } finally {
      pool.shutdown();
    }
  }

  private List<ObjectNode> visit(List<JsonNode> questions, int mostKept) {
    String endpoint = questions.get(0).path("endpoint").asText();
    List<ObjectNode> answers = questions.stream().map(Interview::answerTo).toList();
    if (questions.get(0).path("reconnect").asBoolean()) {
      hangUp(endpoint);
    }
    try {
      if (!open.containsKey(endpoint)) {
        open.put(endpoint, databases.connect(endpoint));
      }
    } catch (SQLException error) {
      answers.forEach(answer -> answer.set("error", Databases.cause("connect", error)));
      return answers;
    }
    for (int i = 0; i < answers.size(); i++) {
      ask(open.get(endpoint), questions.get(i), answers.get(i));
    }
    if (open.size() > mostKept) {
      hangUp(endpoint);
    }
    return answers;
  }

  private void ask(DatabaseConnection connection, JsonNode question, ObjectNode answer) {
    try {
      respond(connection, question, answer);
    } catch (SQLException error) {
      answer.set("error", Databases.cause("question", error));
    }
    try {
      connection.executeAll(question.path("teardown"));
    } catch (SQLException broken) {
      // The next question on this connection says so.
    }
  }

  private void hangUp(String endpoint) {
    DatabaseConnection connection = open.remove(endpoint);
    if (connection != null) {
      connection.close();
    }
  }
}
