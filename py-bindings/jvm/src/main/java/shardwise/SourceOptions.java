package shardwise;

import java.util.Map;
import java.util.TreeMap;

/** What a user has given for one read or write: the name of the format, and its options. */
public record SourceOptions(String format, Map<String, String> values) {
  public boolean has(String name) {
    return values.keySet().stream().anyMatch(name::equalsIgnoreCase);
  }

  /** {@code more} come before these. */
  public SourceOptions with(Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(values);
    all.putAll(more);
    return new SourceOptions(format, all);
  }

  /** The values hold secrets. */
  @Override
  public String toString() {
    return format;
  }
}
