package shardwise.spark.kinetica;

import shardwise.spark.ShardwiseSource;

/** {@code format("kinetica")}. The core gives that name the Kinetica connector's defaults. */
public class KineticaSource extends ShardwiseSource {
  @Override
  public String shortName() {
    return "kinetica";
  }

  /** The same under the connector's usual name. */
  public static final class ByPackage extends KineticaSource {
    @Override
    public String shortName() {
      return "com.kinetica.spark";
    }
  }

  /** The same under the name of its first source. */
  public static final class FirstVersion extends KineticaSource {
    @Override
    public String shortName() {
      return "com.kinetica.spark.datasourcev1";
    }
  }

  /** The same under the name of its second source. */
  public static final class SecondVersion extends KineticaSource {
    @Override
    public String shortName() {
      return "com.kinetica.spark.datasourcev2";
    }
  }
}
