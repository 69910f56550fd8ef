package shardwise.spark.iris;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Locale;
import org.apache.spark.sql.Row;

/** Shows one of Spark's rows as the current row of a result, for the function of Scala's rdd. */
public final class RowCursor implements InvocationHandler {
  private final Row row;
  private boolean wasNull;

  private RowCursor(Row row) {
    this.row = row;
  }

  public static ResultSet over(Row row) {
    Class<?>[] interfaces = {ResultSet.class};
    return (ResultSet)
        Proxy.newProxyInstance(RowCursor.class.getClassLoader(), interfaces, new RowCursor(row));
  }

  @Override
  public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    String name = method.getName();
    if (method.getDeclaringClass() == Object.class) {
      return method.invoke(row, arguments);
    } else if (name.equals("wasNull")) {
      return wasNull;
    } else if (name.equals("findColumn")) {
      return indexOf(arguments[0]) + 1;
    } else if (!name.startsWith("get") || method.getParameterCount() != 1) {
      throw new SQLFeatureNotSupportedException(name + " is not one of a row's getters");
    }
    Object value = row.get(indexOf(arguments[0]));
    wasNull = value == null;
    try {
      return convert(inJdbcTypes(value), method.getReturnType());
    } catch (ArithmeticException | IllegalArgumentException | ClassCastException unfit) {
      throw new SQLException(name + " cannot give the value of column " + arguments[0], unfit);
    }
  }

  private int indexOf(Object column) throws SQLException {
    String[] names = row.schema().fieldNames();
    if (column instanceof Integer number && number >= 1 && number <= names.length) {
      return number - 1;
    }
    int found = -1;
    for (int i = names.length - 1; i >= 0 && column instanceof String name; i--) {
      if (names[i].equals(name)) {
        return i;
      }
      found = names[i].equalsIgnoreCase(name) ? i : found;
    }
    if (found < 0) {
      throw new SQLException("there is no column " + column + " in " + String.join(", ", names));
    }
    return found;
  }

  private static Object inJdbcTypes(Object value) {
    if (value instanceof LocalDate day) {
      return Date.valueOf(day);
    } else if (value instanceof LocalDateTime time) {
      return Timestamp.valueOf(time);
    }
    return value instanceof Instant instant ? Timestamp.from(instant) : value;
  }

  /** As in JDBC, NULL is 0 or false where the type has no null. */
  private static Object convert(Object value, Class<?> type) {
    if (type.isPrimitive()) {
      return primitive(value == null ? 0 : value, type.getName());
    } else if (value == null || type.isInstance(value)) {
      return value;
    } else if (type == String.class) {
      return text(value);
    } else if (type == BigDecimal.class) {
      return decimal(value);
    } else if (type == Timestamp.class) {
      return new Timestamp(((Date) value).getTime());
    }
    LocalDateTime time = ((Timestamp) value).toLocalDateTime();
    return type.cast(
        type == Time.class ? Time.valueOf(time.toLocalTime()) : Date.valueOf(time.toLocalDate()));
  }

  private static Object primitive(Object value, String type) {
    return switch (type) {
      case "boolean" -> isTrue(value);
      case "double" -> floating(value).doubleValue();
      case "float" -> floating(value).floatValue();
      case "long" -> decimal(value).toBigInteger().longValueExact();
      case "int" -> decimal(value).toBigInteger().intValueExact();
      case "short" -> decimal(value).toBigInteger().shortValueExact();
      default -> decimal(value).toBigInteger().byteValueExact();
    };
  }

  private static boolean isTrue(Object value) {
    return switch (value.toString().trim().toLowerCase(Locale.ROOT)) {
      case "true", "t" -> true;
      case "false", "f" -> false;
      default -> decimal(value).signum() != 0;
    };
  }

  private static Number floating(Object value) {
    return value instanceof Number number ? number : decimal(value);
  }

  private static BigDecimal decimal(Object value) {
    if (value instanceof Boolean flag) {
      return flag ? BigDecimal.ONE : BigDecimal.ZERO;
    }
    return value instanceof BigDecimal own ? own : new BigDecimal(value.toString().trim());
  }

  private static String text(Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }
}
