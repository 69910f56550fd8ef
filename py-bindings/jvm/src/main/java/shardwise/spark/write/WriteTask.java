package shardwise.spark.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.concurrent.Future;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.collection.Iterator;
import shardwise.core.Core;
import shardwise.core.Core.ScanStatus;
import shardwise.core.Json;
import shardwise.dialogue.Databases;
import shardwise.dialogue.Interview;
import shardwise.drivers.DatabaseConnection;
import shardwise.spark.KillWatch;
import shardwise.spark.OpenReaders;

/**
 * Loads one partition. It gives the core's last reply as text. That is an error only if another
 * attempt could not help: any other is thrown, so that Spark tries again.
 */
record WriteTask(String request, String script, StructType schema, ZoneId zone)
    implements Function1<Iterator<InternalRow>, String>, Serializable {
  /** More than Spark makes of one task in one attempt at its stage. */
  private static final int ATTEMPTS_PER_STAGE = 1 << 16;

  @Override
  public String apply(Iterator<InternalRow> rows) {
    TaskContext context = TaskContext.get();
    Databases databases = new Databases(new Core(), Json.parse(request));
    databases.request().withObjectProperty("write").put("isTask", true);
    ObjectNode members = databases.members();
    members
        .putObject("task")
        .put("index", context.partitionId())
        .put("host", SparkEnv.get().blockManager().blockManagerId().host())
        .put("isRetry", context.attemptNumber() > 0 || context.stageAttemptNumber() > 0)
        .put("attempt", context.stageAttemptNumber() * ATTEMPTS_PER_STAGE + context.attemptNumber())
        .put("isEmpty", !rows.hasNext())
        .set("script", Json.parse(script));
    ObjectNode reply;
    try (Interview interview = new LoadingInterview(databases, rows)) {
      Future<?> killWatch = KillWatch.start(context, interview::cancel);
      try {
        reply = databases.converse("writeTask", members, interview::answer);
      } finally {
        killWatch.cancel(false);
      }
    }
    context.killTaskIfInterrupted();
    if (reply.path("error").path("retryable").asBoolean()) {
      // Spark's driver may be unable to load a class of ours where it receives this.
      throw new IllegalArgumentException(reply.path("error").path("message").asText());
    }
    return reply.toString();
  }

  /** The request holds secrets. */
  @Override
  public String toString() {
    return "WriteTask";
  }

  private final class LoadingInterview extends Interview {
    private final Core core;
    private final Iterator<InternalRow> rows;

    LoadingInterview(Databases databases, Iterator<InternalRow> rows) {
      super(databases);
      this.core = databases.core();
      this.rows = rows;
    }

    @Override
    protected void respond(DatabaseConnection connection, JsonNode question, ObjectNode answer)
        throws SQLException {
      if (!question.path("kind").asText().equals("load")) {
        super.respond(connection, question, answer);
        return;
      }
      load(question.get("script"));
      ObjectNode result = core.attempt("closeLoad", Json.object());
      if (result.has("error")) {
        answer.set("failure", result.get("error"));
      } else {
        answer.putArray("rows").add(result);
      }
    }

    private void load(JsonNode load) throws SQLException {
      RowPacker packer = new RowPacker(load, schema, zone);
      core.call("openLoad", Json.object().set("script", load));
      try (Senders senders = new Senders(load, this::connectionTo)) {
        for (boolean hasMore = true; hasMore; ) {
          TaskContext.get().killTaskIfInterrupted();
          int length = packer.fill(core, rows);
          ScanStatus status = core.loadAdvance(length);
          for (; status == ScanStatus.BATCH_READY; status = core.loadNext()) {
            senders.send(core);
          }
          hasMore = length > 0 && status != ScanStatus.FAILED;
        }
        OpenReaders.closeAll(TaskContext.get());
        senders.await();
      }
    }
  }
}
