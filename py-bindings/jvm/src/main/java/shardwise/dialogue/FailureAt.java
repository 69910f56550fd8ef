package shardwise.dialogue;

import java.sql.SQLException;

/** A driver's error from one of the several databases that a question reaches. */
public final class FailureAt extends SQLException {
  private static final long serialVersionUID = 1L;

  private final String endpoint;

  public FailureAt(String endpoint, SQLException error) {
    super(error.getMessage(), error.getSQLState(), error.getErrorCode());
    this.endpoint = endpoint;
  }

  String endpoint() {
    return endpoint;
  }
}
