package shardwise.drivers;

import java.sql.SQLException;
import shardwise.core.Core;

/** The result of a partition's statement, as bytes for the core's decoder. */
public interface ScanInput {
  /** Puts the next bytes into the core's input, and returns how many they are. */
  int fill(Core core) throws SQLException;
}
