package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import shardwise.core.Core;
import shardwise.core.Json;
import shardwise.drivers.HttpPoster.Response;

/**
 * Posts what the core makes, and hands the core what comes back. It can load several chunks at
 * once.
 */
final class KineticaConnection extends DatabaseConnection {
  private static final int FRAME_BYTES = 2 * Integer.BYTES;

  private final Core core = new Core();
  private final JsonNode target;
  private final HttpPoster poster;
  private final AtomicBoolean isClosed = new AtomicBoolean();

  /** What frees the server of the scan. */
  private volatile JsonNode cleanup = Json.list();

  KineticaConnection(JsonNode target) throws SQLException {
    this.target = target;
    poster = new HttpPoster(target);
  }

  @Override
  protected void execute(String sql) throws SQLException {
    ask(question("script").put("sql", sql));
  }

  @Override
  protected ArrayNode query(String sql) throws SQLException {
    return ask(question("rows").put("sql", sql)).withArrayProperty("rows");
  }

  @Override
  protected ArrayNode describeResult(String sql) throws SQLException {
    return ask(question("columns").put("sql", sql)).withArrayProperty("columns");
  }

  @Override
  public ArrayNode tell(String kind, List<String> names) throws SQLException {
    ObjectNode question = question(kind);
    names.forEach(question.putArray("names")::add);
    return ask(question).withArrayProperty("rows");
  }

  @Override
  protected ScanInput startScan(String sql, JsonNode script) {
    String nonce = UUID.randomUUID().toString().replace("-", "");
    ObjectNode members = Json.object().put("task", 0).put("sql", sql).put("nonce", nonce);
    return scanning -> {
      JsonNode page = scanning.call("nextPage", members);
      cleanup = page.path("cleanup");
      Response response = post(poster, page.path("request"));
      int length = FRAME_BYTES + response.body().length;
      int place = scanning.scanInput(length);
      ByteBuffer.wrap(scanning.memory(), place, length)
          .order(ByteOrder.LITTLE_ENDIAN)
          .putInt(response.status())
          .putInt(response.body().length)
          .put(response.body());
      return length;
    };
  }

  @Override
  protected void loadChunk(JsonNode script, Chunk chunk) throws SQLException {
    Response response = poster.post(script, chunk.bytes(), chunk.length());
    answerFrom(question("load").put("rows", chunk.rows()), response);
  }

  @Override
  public void cancel() {
    if (!isClosed.get()) {
      poster.cancel();
    }
  }

  @Override
  public void abandon() {
    cancel();
    close();
  }

  /** The server drops what is left by itself, in time. */
  @Override
  public void close() {
    if (isClosed.getAndSet(true)) {
      return;
    }
    int patience = target.path("cleanupMilliseconds").asInt();
    ObjectNode hasty = target.deepCopy();
    hasty.put("connectMilliseconds", patience).remove("requestRetries");
    HttpPoster cleaner = poster.with(hasty.put("answerMilliseconds", patience));
    cleanup.forEach(request -> quietly(() -> post(cleaner, request)));
  }

  private static ObjectNode question(String kind) {
    return Json.object().put("kind", kind);
  }

  private static Response post(HttpPoster poster, JsonNode request) throws SQLException {
    byte[] body = HexFormat.of().parseHex(request.path("body").asText());
    return poster.post(request, body, body.length);
  }

  private ObjectNode ask(ObjectNode question) throws SQLException {
    return answerFrom(question, post(poster, call(Json.object().set("question", question))));
  }

  private ObjectNode answerFrom(ObjectNode question, Response response) throws SQLException {
    ObjectNode members = Json.object().set("question", question);
    members
        .putObject("response")
        .put("status", response.status())
        .put("body", HexFormat.of().formatHex(response.body()));
    ObjectNode answer = call(members);
    JsonNode cause = answer.get("cause");
    if (cause != null) {
      throw new SQLException(cause.path("message").asText(), cause.path("state").asText());
    }
    return answer;
  }

  private ObjectNode call(ObjectNode members) {
    synchronized (core) {
      return core.call("http", members);
    }
  }
}
