package shardwise.spark;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.util.Utils;

/** What a scan shows in the SQL tab of Spark's UI. Spark makes each metric anew from its class. */
public final class ScanMetrics {
  private static final String ROWS = "rowsFetched";
  private static final String BYTES = "bytesFetched";

  private record Value(String name, long value) implements CustomTaskMetric {}

  private ScanMetrics() {}

  static CustomMetric[] all() {
    return new CustomMetric[] {new Rows(), new Bytes()};
  }

  static CustomTaskMetric[] values(long rows, long bytes) {
    return new CustomTaskMetric[] {new Value(ROWS, rows), new Value(BYTES, bytes)};
  }

  public static final class Rows extends CustomSumMetric {
    @Override
    public String name() {
      return ROWS;
    }

    @Override
    public String description() {
      return "rows fetched from the database";
    }
  }

  public static final class Bytes extends CustomSumMetric {
    @Override
    public String name() {
      return BYTES;
    }

    @Override
    public String description() {
      return "bytes fetched from the database";
    }

    @Override
    public String aggregateTaskMetrics(long[] taskMetrics) {
      return Utils.bytesToString(Long.parseLong(super.aggregateTaskMetrics(taskMetrics)));
    }
  }
}
