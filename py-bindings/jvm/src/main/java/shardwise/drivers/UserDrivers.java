package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.apache.spark.util.Utils;

/** Finds a JDBC driver among Spark's jars. DriverManager would miss those that were added later. */
final class UserDrivers {
  private UserDrivers() {}

  /** The candidate's driver by its class, or else by its URL. Null if there is none. */
  static Driver find(JsonNode candidate) throws SQLException {
    ClassLoader loader = Utils.getContextOrSparkClassLoader();
    String className = candidate.path("className").asText();
    if (!className.isEmpty()) {
      try {
        return Class.forName(className, true, loader)
            .asSubclass(Driver.class)
            .getConstructor()
            .newInstance();
      } catch (ReflectiveOperationException | ClassCastException absent) {
        return null;
      }
    }
    for (Iterator<Driver> drivers = ServiceLoader.load(Driver.class, loader).iterator();
        drivers.hasNext(); ) {
      try {
        Driver driver = drivers.next();
        if (driver.acceptsURL(candidate.path("url").asText())) {
          return driver;
        }
      } catch (ServiceConfigurationError unusable) {
        // Some other database's driver is broken, which does not matter here.
      }
    }
    return null;
  }
}
