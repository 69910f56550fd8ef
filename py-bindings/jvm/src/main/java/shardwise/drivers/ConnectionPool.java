package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.util.ThreadUtils;
import shardwise.core.Json;

/** The idle connections of this JVM. {@code terms} is the {@code pool} of the core's reply. */
final class ConnectionPool {
  private static final int PATIENCE_SECONDS = 5;

  /** A server takes a moment to notice that a connection was closed. */
  private static final Duration TIME_TO_NOTICE = Duration.ofMillis(300);

  /** The SQLSTATE of too many connections. */
  private static final String CROWDED = "53300";

  private static final ScheduledExecutorService TIMER =
      ThreadUtils.newDaemonSingleThreadScheduledExecutor("shardwise-pool");
  private static final List<Idle> IDLE = new ArrayList<>();

  /** One stay in the pool. A later one of the same connection has its own time. */
  private static final class Idle {
    private final String key;
    private final Connection connection;

    Idle(String key, Connection connection) {
      this.key = key;
      this.connection = connection;
    }
  }

  private ConnectionPool() {}

  /** Null if there is none that still works. */
  static Connection take(JsonNode terms) {
    String key = terms.path("key").asText();
    for (Connection connection = latest(key); connection != null; connection = latest(key)) {
      if (works(connection)) {
        return connection;
      }
      DatabaseConnection.quietly(connection::close);
    }
    return null;
  }

  /** False if the connection could not be made fit for another use. */
  static boolean keep(Connection connection, JsonNode terms) {
    try {
      reset(connection, terms);
    } catch (SQLException unfit) {
      return false;
    }
    Idle idle = new Idle(terms.path("key").asText(), connection);
    synchronized (IDLE) {
      IDLE.add(idle);
    }
    TIMER.schedule(() -> expire(idle), terms.path("seconds").asLong(), TimeUnit.SECONDS);
    return true;
  }

  /** Closes all idle connections, if they may be why there is no room for another. */
  static synchronized boolean makeRoom(SQLException refusal) {
    if (!CROWDED.equals(refusal.getSQLState())) {
      return false;
    }
    List<Idle> all;
    synchronized (IDLE) {
      all = List.copyOf(IDLE);
    }
    if (!all.isEmpty()) {
      all.forEach(ConnectionPool::expire);
      LockSupport.parkNanos(TIME_TO_NOTICE.toNanos());
    }
    // Another task may just have made room.
    return true;
  }

  /** The others can then expire when there is less to do. */
  private static Connection latest(String key) {
    synchronized (IDLE) {
      for (int i = IDLE.size() - 1; i >= 0; i--) {
        if (IDLE.get(i).key.equals(key)) {
          return IDLE.remove(i).connection;
        }
      }
    }
    return null;
  }

  private static void expire(Idle idle) {
    synchronized (IDLE) {
      if (!IDLE.remove(idle)) {
        return;
      }
    }
    DatabaseConnection.quietly(idle.connection::close);
  }

  private static boolean works(Connection connection) {
    try {
      return connection.isValid(PATIENCE_SECONDS);
    } catch (SQLException | AbstractMethodError unknown) {
      return false;
    }
  }

  /** Spark's listeners also close connections, and must not wait for a server that is gone. */
  private static void reset(Connection connection, JsonNode terms) throws SQLException {
    int[] usual = {0};
    DatabaseConnection.quietly(
        () -> {
          usual[0] = connection.getNetworkTimeout();
          connection.setNetworkTimeout(Runnable::run, PATIENCE_SECONDS * 1000);
        });
    connection.setAutoCommit(false);
    connection.rollback();
    connection.setAutoCommit(true);
    try (Statement statement = connection.createStatement()) {
      for (String sql : Json.texts(terms.path("reset"))) {
        statement.execute(sql);
      }
    }
    DatabaseConnection.quietly(() -> connection.setNetworkTimeout(Runnable::run, usual[0]));
  }
}
