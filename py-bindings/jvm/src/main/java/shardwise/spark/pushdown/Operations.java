package shardwise.spark.pushdown;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.spark.sql.connector.expressions.Expression;
import org.apache.spark.sql.connector.expressions.NullOrdering;
import org.apache.spark.sql.connector.expressions.SortDirection;
import org.apache.spark.sql.connector.expressions.SortOrder;
import org.apache.spark.sql.connector.expressions.aggregate.AggregateFunc;
import org.apache.spark.sql.connector.expressions.aggregate.Aggregation;
import org.apache.spark.sql.connector.expressions.aggregate.Avg;
import org.apache.spark.sql.connector.expressions.aggregate.Count;
import org.apache.spark.sql.connector.expressions.aggregate.CountStar;
import org.apache.spark.sql.connector.expressions.aggregate.Max;
import org.apache.spark.sql.connector.expressions.aggregate.Min;
import org.apache.spark.sql.connector.expressions.aggregate.Sum;
import shardwise.core.Json;

/** Spells Spark's aggregations and sort orders as members of the core's request. */
public final class Operations {
  private Operations() {}

  public static ObjectNode aggregate(Aggregation aggregation) {
    ObjectNode json = Json.object();
    ArrayNode groups = json.putArray("groupBy");
    for (Expression group : aggregation.groupByExpressions()) {
      groups.add(Predicates.nameOf(group));
    }
    ArrayNode calls = json.putArray("calls");
    for (AggregateFunc function : aggregation.aggregateExpressions()) {
      calls.add(call(function));
    }
    return json;
  }

  public static ArrayNode orderBy(SortOrder[] orders) {
    ArrayNode keys = Json.list();
    for (SortOrder order : orders) {
      keys.addObject()
          .put("column", Predicates.nameOf(order.expression()))
          .put("descending", order.direction() == SortDirection.DESCENDING)
          .put("nullsFirst", order.nullOrdering() == NullOrdering.NULLS_FIRST);
    }
    return keys;
  }

  private static ObjectNode call(AggregateFunc function) {
    if (function instanceof Count count) {
      return call("count", count.column(), count.isDistinct());
    } else if (function instanceof Sum sum) {
      return call("sum", sum.column(), sum.isDistinct());
    } else if (function instanceof Avg average) {
      return call("avg", average.column(), average.isDistinct());
    } else if (function instanceof Min min) {
      return call("min", min.column(), false);
    } else if (function instanceof Max max) {
      return call("max", max.column(), false);
    }
    return Json.object()
        .put("function", function instanceof CountStar ? "count" : function.describe());
  }

  private static ObjectNode call(String name, Expression argument, boolean isDistinct) {
    return Json.object()
        .put("function", name)
        .put("column", Predicates.nameOf(argument))
        .put("distinct", isDistinct);
  }
}
