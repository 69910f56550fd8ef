package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Json;

/**
 * Work on the executors whose results are small. A coded error comes back as it is, and is not
 * retried.
 */
final class Errands {
  interface Errand<T> extends Serializable {
    ObjectNode run(Core core, T item);
  }

  private Errands() {}

  static <T> List<ObjectNode> run(
      JavaSparkContext context, List<T> items, int tasks, Errand<T> errand) {
    if (items.isEmpty()) {
      return List.of();
    }
    List<ObjectNode> results = new ArrayList<>();
    for (String text :
        context
            .parallelize(new ArrayList<>(items), Math.min(tasks, items.size()))
            .mapPartitions(own -> runAll(own, errand))
            .collect()) {
      ObjectNode result = Json.parse(text);
      if (result.has("error")) {
        throw Core.exceptionOf(result.get("error"));
      }
      results.add(result);
    }
    return results;
  }

  private static <T> Iterator<String> runAll(Iterator<T> items, Errand<T> errand) {
    Core core = new Core();
    List<String> results = new ArrayList<>();
    try {
      items.forEachRemaining(item -> results.add(errand.run(core, item).toString()));
    } catch (ShardwiseException error) {
      ObjectNode result = Json.object();
      result
          .putObject("error")
          .put("code", error.getCondition())
          .put("message", error.getMessage());
      results.add(result.toString());
    }
    return results.iterator();
  }
}
