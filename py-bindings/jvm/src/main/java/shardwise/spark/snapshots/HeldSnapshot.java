package shardwise.spark.snapshots;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.dialogue.Databases;
import shardwise.drivers.DatabaseConnection;

/** One endpoint's snapshot, and the connection whose open transaction keeps it alive. */
final class HeldSnapshot {
  private volatile DatabaseConnection holder;
  private volatile boolean released;
  private volatile String id;

  static ShardwiseException lost(Claim claim, String why) {
    return databases(claim).explain(claim.task(), "expired", new SQLException(why));
  }

  private static Databases databases(Claim claim) {
    return new Databases(new Core(), (ObjectNode) claim.members().path("request"));
  }

  /** The first caller exports the snapshot, and the others wait for it. */
  synchronized String id(Claim claim) {
    if (id == null && !released) {
      export(claim);
    }
    if (released) {
      release();
      throw lost(claim, "its job has ended");
    }
    return id;
  }

  /** Does not wait for an export that is under way, which may be stuck behind a lock. */
  void release() {
    released = true;
    DatabaseConnection connection = holder;
    if (connection != null && id == null) {
      connection.abandon();
    } else if (connection != null) {
      connection.close();
    }
  }

  private void export(Claim claim) {
    Databases databases = databases(claim);
    JsonNode script = claim.task().path("reader").path("snapshot");
    try {
      holder = databases.connect(claim.endpoint());
    } catch (SQLException error) {
      throw databases.explain(claim.task(), "connect", error);
    }
    try {
      holder.executeAll(script.path("setup"));
      id = holder.rows(script.path("sql").asText()).path(0).elements().next().asText();
    } catch (SQLException error) {
      holder.close();
      throw databases.explain(claim.task(), "snapshot", error);
    }
  }
}
