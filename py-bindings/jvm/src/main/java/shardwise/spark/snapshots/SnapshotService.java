package shardwise.spark.snapshots;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rpc.RpcCallContext;
import org.apache.spark.rpc.RpcEndpoint;
import org.apache.spark.rpc.RpcEndpointRef;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.rpc.RpcTimeout;
import org.apache.spark.util.RpcUtils;
import org.apache.spark.util.ThreadUtils;
import scala.PartialFunction;
import scala.concurrent.duration.FiniteDuration;
import scala.reflect.ClassTag;
import scala.runtime.AbstractPartialFunction;
import scala.runtime.BoxedUnit;
import shardwise.ShardwiseException;
import shardwise.core.Json;

/**
 * Where tasks ask Spark's driver for their snapshot. Spark plans a DataFrame's partitions once and
 * runs them again for each action, so a snapshot cannot be part of a partition.
 *
 * <p>Messages are JSON text, as Spark's RPC cannot load the classes of a jar that was added later.
 */
public final class SnapshotService implements RpcEndpoint {
  /** Exporting waits for the table's lock, as any read would. */
  private static final RpcTimeout PATIENCE =
      new RpcTimeout(new FiniteDuration(1, TimeUnit.DAYS), "queryTimeout");

  private static SnapshotService current;

  private final String name = "shardwise-snapshots-" + UUID.randomUUID();
  private final ExecutorService threads =
      ThreadUtils.newDaemonCachedThreadPool("shardwise-snapshot");
  private final SparkContext context;
  private final SnapshotKeeper keeper;

  private SnapshotService(SparkContext context) {
    this.context = context;
    keeper = new SnapshotKeeper(context);
  }

  /** On the driver, before the scan's job starts. Returns the name under which tasks find it. */
  public static synchronized String start(SparkContext context) {
    if (current == null || current.context != context) {
      current = new SnapshotService(context);
      context.addSparkListener(current.keeper);
      current.rpcEnv().setupEndpoint(current.name, current);
    }
    return current.name;
  }

  /** In a task. {@code members} are the request and the task. Returns the snapshot's id. */
  public static String claim(String service, String scanId, int partitions, ObjectNode members) {
    TaskContext task = TaskContext.get();
    Claim claim = new Claim(scanId, partitions, task.stageId(), task.numPartitions(), members);
    SparkEnv env = SparkEnv.get();
    RpcEndpointRef driver = RpcUtils.makeDriverRef(service, env.conf(), env.rpcEnv());
    ObjectNode reply =
        Json.parse(driver.askSync(claim.toJson(), PATIENCE, ClassTag.apply(String.class)));
    if (reply.has("code")) {
      throw new ShardwiseException(
          reply.path("code").asText(),
          reply.path("message").asText(),
          reply.path("retryable").asBoolean());
    }
    return reply.path("snapshot").asText();
  }

  @Override
  public RpcEnv rpcEnv() {
    return context.env().rpcEnv();
  }

  @Override
  public PartialFunction<Object, BoxedUnit> receiveAndReply(RpcCallContext call) {
    return new AbstractPartialFunction<>() {
      @Override
      public boolean isDefinedAt(Object message) {
        return message instanceof String;
      }

      @Override
      public BoxedUnit apply(Object message) {
        threads.execute(() -> answer((String) message, call));
        return BoxedUnit.UNIT;
      }
    };
  }

  private void answer(String message, RpcCallContext call) {
    try {
      call.reply(
          Json.object().put("snapshot", keeper.snapshotFor(Claim.parse(message))).toString());
    } catch (ShardwiseException error) {
      ObjectNode reply =
          Json.object().put("code", error.getCondition()).put("message", error.getMessage());
      call.reply(reply.put("retryable", error.isRetryable()).toString());
    } catch (RuntimeException | LinkageError error) {
      call.sendFailure(new IllegalStateException(error.toString()));
    }
  }
}
