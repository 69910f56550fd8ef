package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.util.Objects;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Json;

/** Connects to a request's databases, and has the core explain what goes wrong there. */
public record Databases(Core core, ObjectNode request) {
  /** Opens a connection with the settings that the core gives for the endpoint. */
  public JdbcConnection connect(String endpoint) throws SQLException {
    return Connector.open(core.call("connection", members().put("endpoint", endpoint)));
  }

  /** The members that every call about this request starts from. */
  public ObjectNode members() {
    return Json.object().set("request", request);
  }

  /** The driver's exception is left behind, as it may hold a secret. */
  public ShardwiseException explain(JsonNode task, String stage, SQLException error) {
    ObjectNode members = members().set("task", task);
    try {
      core.call("explainFailure", members.set("cause", cause(stage, error)));
    } catch (ShardwiseException coded) {
      return coded;
    }
    throw new IllegalStateException("the core did not explain a failure");
  }

  public static ObjectNode cause(String stage, SQLException error) {
    return Json.object()
        .put("stage", error instanceof Connector.InitFailure ? "init" : stage)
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
