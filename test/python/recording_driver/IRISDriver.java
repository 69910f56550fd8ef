package com.intersystems.jdbc;

import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverPropertyInfo;
import java.util.Properties;
import java.util.logging.Logger;

/** Takes the place of the vendor's driver in test_pmml.py. It runs no SQL, and only records calls. */
public class IRISDriver implements Driver {
  @Override
  public Connection connect(String url, Properties login) {
    String address = url + " " + login.get("user") + " " + login.get("password");
    Class<?>[] interfaces = {IRISConnection.class};
    return (Connection)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            interfaces,
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "toString" -> address;
                  case "getAutoCommit" -> true;
                  default -> null;
                });
  }

  @Override
  public boolean acceptsURL(String url) {
    return url.startsWith("jdbc:IRIS://");
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties login) {
    return new DriverPropertyInfo[0];
  }

  @Override
  public int getMajorVersion() {
    return 0;
  }

  @Override
  public int getMinorVersion() {
    return 0;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getGlobal();
  }
}
