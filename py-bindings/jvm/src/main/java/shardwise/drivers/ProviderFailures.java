package shardwise.drivers;

import java.io.File;
import java.sql.SQLException;
import java.util.Map;
import org.apache.spark.SparkFiles;

/** Puts what a connection provider threw into the form of a driver's error. */
final class ProviderFailures {
  private static final String LOGIN_REFUSED = "28000";

  private ProviderFailures() {}

  static SQLException asDriverError(Exception error, Map<String, String> options) {
    Throwable cause = error.getCause();
    String said = error.getMessage() + (cause == null ? "" : ": " + cause.getMessage());
    if (said.contains("GSS")) {
      return new SQLException(aboutKerberos(said, options), LOGIN_REFUSED);
    }
    if (error instanceof SQLException own) {
      return own;
    }
    // A provider in Java can only pass the driver's exception on inside an unchecked one.
    if (cause instanceof SQLException wrapped) {
      return new SQLException(said, wrapped.getSQLState(), wrapped.getErrorCode());
    }
    return new SQLException(said, LOGIN_REFUSED);
  }

  /** For a missing keytab and for a wrong principal alike, the driver says it has no password. */
  private static String aboutKerberos(String said, Map<String, String> options) {
    String keytab = options.get("keytab");
    if (keytab == null) {
      return said;
    }
    boolean isShipped = new File(keytab).getParent() == null;
    if (isShipped && !new File(SparkFiles.get(keytab)).canRead()) {
      return "the keytab " + keytab + " is not among the files that Spark has shipped (--files)";
    }
    if (!isShipped && !new File(keytab).canRead()) {
      return "the keytab " + keytab + " cannot be read, and the driver and every executor need it";
    }
    return "as " + options.get("principal") + " with the keytab " + keytab + ": " + said;
  }
}
