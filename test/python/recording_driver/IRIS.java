package com.intersystems.jdbc;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** It has the signatures of the vendor's class, which the test checks. */
public class IRIS {
  public static final List<Object> LAST_CALL = new ArrayList<>();

  public static IRIS createIRIS(IRISConnection connection) throws SQLException {
    LAST_CALL.clear();
    LAST_CALL.add(connection.toString());
    return new IRIS();
  }

  public final void classMethodStatusCode(String className, String method, Object... arguments) {
    LAST_CALL.addAll(List.of(className, method));
    LAST_CALL.addAll(Arrays.asList(arguments));
    if (LAST_CALL.contains("Models.Refused")) {
      throw new RuntimeException("ERROR #5030: the class did not compile");
    }
  }
}
