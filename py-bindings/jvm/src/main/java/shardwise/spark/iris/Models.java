package shardwise.spark.iris;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import shardwise.SourceOptions;
import shardwise.core.Core;
import shardwise.dialogue.Databases;
import shardwise.dialogue.Interview;

/** The JVM's part of Python's {@code PipelineModel.iscSave}. */
public final class Models {
  /** {@code login} has the {@code url}, the {@code user} and the {@code password}, if any. */
  public void save(String name, String pmml, Map<String, String> login) {
    ObjectNode request = Databases.requestFor(new SourceOptions("iris", login));
    request.putObject("model").put("name", name).put("pmml", pmml);
    Databases databases = new Databases(new Core(), request);
    try (Interview interview = new Interview(databases)) {
      ObjectNode reply = databases.converse("saveModel", databases.members(), interview::answer);
      if (reply.has("error")) {
        throw Core.exceptionOf(reply.get("error"));
      }
    }
  }
}
