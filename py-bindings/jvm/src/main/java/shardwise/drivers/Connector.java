package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import shardwise.ShardwiseException;

/** Opens what the core's reply to {@code connection} describes. */
public final class Connector {
  /** The connection was made, and {@code sessionInitStatement} failed on it. */
  public static final class InitFailure extends SQLException {
    private static final long serialVersionUID = 1L;

    InitFailure(SQLException error) {
      super(error.getMessage(), error.getSQLState(), error.getErrorCode());
    }
  }

  private final JsonNode target;

  private Connector(JsonNode target) {
    this.target = target;
  }

  public static DatabaseConnection open(JsonNode target) throws SQLException {
    String retriedStates = target.path("retriedStates").asText();
    for (JsonNode pause : target.path("retries")) {
      try {
        return openOnce(target);
      } catch (SQLException error) {
        if (!String.valueOf(error.getSQLState()).startsWith(retriedStates)) {
          throw error;
        }
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause.asLong()));
    }
    return openOnce(target);
  }

  private static DatabaseConnection openOnce(JsonNode target) throws SQLException {
    Connector connector = new Connector(target);
    String name = target.path("driver").asText();
    return switch (name) {
      case "kinetica" -> new KineticaConnection(target);
      case "postgresql" ->
          connector.connect(BundledDrivers.named(name), target, PostgresqlConnection::new);
      case "sqlite" -> connector.connect(BundledDrivers.named(name), target, JdbcConnection::new);
      default -> connector.connectWithUsersDriver();
    };
  }

  private JdbcConnection connectWithUsersDriver() throws SQLException {
    for (JsonNode candidate : target.path("candidates")) {
      Driver driver = UserDrivers.find(candidate);
      if (driver != null && candidate.path("isGeneric").asBoolean()) {
        return connect(driver, candidate, own -> new GenericConnection(own, candidate));
      } else if (driver != null) {
        return connect(driver, candidate, own -> new UserConnection(own, candidate));
      }
    }
    String advice = target.path("install").asText();
    throw new ShardwiseException(
        "DRIVER_MISSING",
        "Spark has no JDBC driver for the URL. To add one, " + advice + ".",
        false);
  }

  private JdbcConnection connect(
      Driver driver, JsonNode settings, Function<Connection, JdbcConnection> wrapper)
      throws SQLException {
    JsonNode pool = target.get("pool");
    Connection used = pool == null ? null : ConnectionPool.take(pool);
    JdbcConnection connection = wrapper.apply(used != null ? used : logIn(driver, settings));
    try {
      connection.initialise(target.path("setup"));
    } catch (SQLException error) {
      connection.close();
      throw new InitFailure(error);
    }
    connection.returnTo(pool);
    return connection;
  }

  private Connection logIn(Driver driver, JsonNode settings) throws SQLException {
    try {
      return Logins.connect(driver, settings, target.path("login"));
    } catch (SQLException refusal) {
      if (!ConnectionPool.makeRoom(refusal)) {
        throw refusal;
      }
      return Logins.connect(driver, settings, target.path("login"));
    }
  }
}
