package shardwise.spark.vectors;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/** Reads a zoneless timestamp as an instant in a zone, as {@code java.sql.Timestamp} does. */
public final class ZoneShift {
  private static final long MICROS_PER_SECOND = 1_000_000;

  private final ZoneRules rules;

  public ZoneShift(ZoneId zone) {
    rules = zone.getRules();
  }

  public long toInstant(long localMicros) {
    long seconds = Math.floorDiv(localMicros, MICROS_PER_SECOND);
    LocalDateTime local = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
    ZoneOffsetTransition change = rules.getTransition(local);
    // A clock time that occurs twice is the later one, and one that is skipped moves forward.
    ZoneOffset offset =
        change != null && change.isOverlap() ? change.getOffsetAfter() : rules.getOffset(local);
    return Math.subtractExact(localMicros, offset.getTotalSeconds() * MICROS_PER_SECOND);
  }
}
