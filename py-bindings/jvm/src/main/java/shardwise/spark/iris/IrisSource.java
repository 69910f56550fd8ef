package shardwise.spark.iris;

import shardwise.spark.ShardwiseSource;

/** {@code format("iris")}. The core gives that name the IRIS connector's defaults. */
public class IrisSource extends ShardwiseSource {
  @Override
  public String shortName() {
    return "iris";
  }

  /** The same under the connector's other name. */
  public static final class ByPackage extends IrisSource {
    @Override
    public String shortName() {
      return "com.intersystems.spark";
    }
  }
}
