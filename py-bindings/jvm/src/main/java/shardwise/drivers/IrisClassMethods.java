package shardwise.drivers;

import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.apache.spark.util.Utils;

/** Calls a class method on IRIS, through the native interface of the vendor's JDBC driver. */
final class IrisClassMethods {
  private IrisClassMethods() {}

  /** {@code call} has the class, the method and its arguments. A status of failure is thrown. */
  static void call(Connection connection, List<String> call) throws SQLException {
    try {
      ClassLoader loader = Utils.getContextOrSparkClassLoader();
      Class<?> own = Class.forName("com.intersystems.jdbc.IRISConnection", true, loader);
      Class<?> iris = Class.forName("com.intersystems.jdbc.IRIS", true, loader);
      Object unwrapped = own.isInstance(connection) ? connection : connection.unwrap(own);
      Object caller = iris.getMethod("createIRIS", own).invoke(null, unwrapped);
      iris.getMethod("classMethodStatusCode", String.class, String.class, Object[].class)
          .invoke(caller, call.get(0), call.get(1), call.subList(2, call.size()).toArray());
    } catch (InvocationTargetException error) {
      throw error.getCause() instanceof SQLException cause
          ? cause
          : new SQLException(error.getCause().getMessage());
    } catch (ReflectiveOperationException error) {
      throw new SQLException("the driver has no native interface: " + error);
    }
  }
}
