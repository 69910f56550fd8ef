package shardwise.spark.pushdown;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.spark.sql.connector.expressions.Cast;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.Literal;
import org.apache.spark.sql.connector.expressions.NamedReference;
import org.apache.spark.sql.connector.expressions.filter.Predicate;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import shardwise.core.Json;

/** Spells Spark's predicates as the core's filter trees. What has no such form is marked opaque. */
public final class Predicates {
  /** Below the core's own limit. */
  private static final int MAX_DEPTH = 150;

  private static final Map<String, String> MIRRORED =
      Map.of("=", "=", "<>", "<>", "<=>", "<=>", "<", ">", "<=", ">=", ">", "<", ">=", "<=");
  private static final Map<String, String> MATCHES =
      Map.of("STARTS_WITH", "startsWith", "ENDS_WITH", "endsWith", "CONTAINS", "contains");
  private static final List<DataType> INTEGERS =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  private final StructType schema;

  public Predicates(StructType schema) {
    this.schema = schema;
  }

  public ArrayNode toFilters(Predicate[] predicates) {
    ArrayNode filters = Json.list();
    Arrays.stream(predicates).forEach(predicate -> filters.add(toFilter(predicate, 0)));
    return filters;
  }

  /** The name of a plain column. Any other expression gets a text that no column can have. */
  public static String nameOf(Expression expression) {
    boolean isColumn = expression instanceof NamedReference name && name.fieldNames().length == 1;
    return isColumn ? ((NamedReference) expression).fieldNames()[0] : expression.describe() + "\0";
  }

  private ObjectNode toFilter(Expression expression, int depth) {
    if (depth > MAX_DEPTH) {
      return op("opaque").put("text", "...");
    }
    ObjectNode filter =
        expression instanceof Predicate predicate ? translate(predicate, depth) : null;
    return filter != null ? filter : op("opaque").put("text", expression.describe());
  }

  private ObjectNode translate(Predicate predicate, int depth) {
    String name = predicate.name();
    Expression[] children = predicate.children();
    return switch (name) {
      case "AND", "OR" -> chain(predicate, depth);
      case "NOT" -> op("not").set("filter", toFilter(children[0], depth + 1));
      case "ALWAYS_TRUE" -> op("true");
      case "ALWAYS_FALSE" -> op("false");
      case "IS_NULL" -> onColumn("isNull", children[0]);
      case "IS_NOT_NULL" -> onColumn("isNotNull", children[0]);
      case "IN" -> among(children);
      case "BOOLEAN_EXPRESSION" ->
          withValue(onColumn("=", children[0]), JsonNodeFactory.instance.booleanNode(true));
      default -> children.length == 2 ? binary(name, children[0], children[1]) : null;
    };
  }

  /** Spark builds a long chain as pairs, so it is walked without recursion. */
  private ObjectNode chain(Predicate root, int depth) {
    ObjectNode filter = op(root.name().toLowerCase(Locale.ROOT));
    ArrayNode links = filter.putArray("filters");
    for (Deque<Expression> pending = new ArrayDeque<>(List.of(root)); !pending.isEmpty(); ) {
      Expression next = pending.pop();
      if (next instanceof Predicate link && link.name().equals(root.name())) {
        pending.push(link.children()[1]);
        pending.push(link.children()[0]);
      } else {
        links.add(toFilter(next, depth + 1));
      }
    }
    return filter;
  }

  private ObjectNode binary(String name, Expression left, Expression right) {
    if (MATCHES.containsKey(name)) {
      return withValue(onColumn(MATCHES.get(name), left), literal(right));
    }
    if (!MIRRORED.containsKey(name)) {
      return null;
    }
    if (column(left) == null) {
      return withValue(onColumn(MIRRORED.get(name), right), literal(left));
    }
    ObjectNode filter = onColumn(name, left);
    return column(right) != null
        ? filter.put("otherColumn", column(right))
        : withValue(filter, literal(right));
  }

  private ObjectNode among(Expression[] children) {
    ObjectNode filter = onColumn("in", children[0]);
    // What NULL IN () gives depends on Spark's settings.
    if (filter == null || children.length == 1) {
      return null;
    }
    ArrayNode values = filter.putArray("values");
    for (int i = 1; i < children.length; i++) {
      JsonNode value = literal(children[i]);
      if (value == null) {
        return null;
      }
      values.add(value);
    }
    return filter;
  }

  /** The column's name, also under a cast to a wider integer, which changes no value. Else null. */
  private String column(Expression expression) {
    Expression inner = expression instanceof Cast cast ? cast.expression() : expression;
    if (!(inner instanceof NamedReference) || schema.getFieldIndex(nameOf(inner)).isEmpty()) {
      return null;
    }
    int width = INTEGERS.indexOf(schema.apply(nameOf(inner)).dataType());
    boolean isLossy =
        expression instanceof Cast cast && (width < 0 || INTEGERS.indexOf(cast.dataType()) < width);
    return isLossy ? null : nameOf(inner);
  }

  private ObjectNode onColumn(String op, Expression expression) {
    return column(expression) == null ? null : op(op).put("column", column(expression));
  }

  private static ObjectNode withValue(ObjectNode filter, JsonNode value) {
    return filter == null || value == null ? null : filter.set("value", value);
  }

  private static ObjectNode op(String name) {
    return Json.object().put("op", name);
  }

  /** Null for what is not a literal, or is one that the core has no form for. */
  private static JsonNode literal(Expression expression) {
    if (!(expression instanceof Literal<?> literal)) {
      return null;
    }
    Object value = literal.value();
    DataType type = literal.dataType();
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value == null) {
      return nodes.nullNode();
    } else if (value instanceof Boolean flag) {
      return nodes.booleanNode(flag);
    } else if (value instanceof UTF8String text) {
      return type.equals(DataTypes.StringType) && text.isValid()
          ? nodes.textNode(text.toString())
          : null;
    } else if (value instanceof byte[] bytes) {
      return Json.object().put("bytes", HexFormat.of().formatHex(bytes));
    } else if (value instanceof Float || value instanceof Double) {
      return Json.object().put("number", Double.toString(((Number) value).doubleValue()));
    } else if (value instanceof Decimal || INTEGERS.contains(type)) {
      return Json.object().put("number", value.toString());
    } else if (type.equals(DataTypes.DateType)) {
      return Json.object().put("days", value.toString());
    }
    boolean countsMicros =
        type.equals(DataTypes.TimestampType)
            || type.equals(DataTypes.TimestampNTZType)
            || type instanceof DayTimeIntervalType;
    return countsMicros ? Json.object().put("micros", value.toString()) : null;
  }
}
