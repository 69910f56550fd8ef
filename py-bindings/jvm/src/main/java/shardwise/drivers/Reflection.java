package shardwise.drivers;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.util.Arrays;

/** Reaches a driver's own classes, which we are not compiled against. */
final class Reflection {
  static final String CONNECTION_FAILURE = "08006";

  private Reflection() {}

  /** The arguments' classes must be exactly those of the parameters, with Integer for int. */
  static Object invoke(Object target, String name, Object... arguments) throws SQLException {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.setAll(
        types, i -> arguments[i] instanceof Integer ? int.class : arguments[i].getClass());
    try {
      Method method = target.getClass().getMethod(name, types);
      return method.invoke(target, arguments);
    } catch (InvocationTargetException error) {
      if (error.getCause() instanceof SQLException cause) {
        throw cause;
      }
      throw new SQLException(error.getCause().getMessage(), CONNECTION_FAILURE);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException("the driver has no " + name, error);
    }
  }

  static Object field(Object target, String name) {
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      try {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field.get(target);
      } catch (ReflectiveOperationException notHere) {
        // A superclass declares it.
      }
    }
    throw new IllegalStateException("the driver has no " + name);
  }
}
