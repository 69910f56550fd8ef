package shardwise;

import org.apache.spark.SparkThrowable;

/**
 * Every failure that Shardwise reports. The message starts with the code, and holds no secret.
 *
 * <p>Spark hands a {@link SparkThrowable} from a task to the caller unwrapped, and PySpark shows an
 * {@link IllegalArgumentException} without the JVM's stack.
 */
public final class ShardwiseException extends IllegalArgumentException implements SparkThrowable {
  private static final long serialVersionUID = 1L;

  private final String code;
  private final boolean retryable;

  public ShardwiseException(String code, String message, boolean retryable) {
    super(message.startsWith(code + ": ") ? message : code + ": " + message);
    this.code = code;
    this.retryable = retryable;
  }

  /** The code, which is stable and the same in every host. docs/errors.md lists the codes. */
  @Override
  public String getCondition() {
    return code;
  }

  /** Whether the same call may succeed later. */
  public boolean isRetryable() {
    return retryable;
  }
}
