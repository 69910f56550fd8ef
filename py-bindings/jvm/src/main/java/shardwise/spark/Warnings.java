package shardwise.spark;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The partitions of a scan meet the same things, and each executor's log says each of them once.
 */
final class Warnings {
  private static final Logger LOG = LoggerFactory.getLogger(Warnings.class);
  private static final int MOST_REMEMBERED = 1000;
  private static final Set<String> LOGGED = new LinkedHashSet<>();

  private Warnings() {}

  static synchronized void logOnce(String scanId, List<String> warnings) {
    for (String warning : warnings) {
      if (LOGGED.add(scanId + warning)) {
        LOG.warn(warning);
      }
      if (LOGGED.size() > MOST_REMEMBERED) {
        LOGGED.remove(LOGGED.iterator().next());
      }
    }
  }
}
