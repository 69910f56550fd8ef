package example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.apache.spark.sql.jdbc.JdbcConnectionProvider;
import scala.collection.immutable.Map;

/** A user's provider. It takes the password from the file that the option vaultFile names. */
public class VaultProvider extends JdbcConnectionProvider {
  /** Tells which copy of the driver made the latest connection. */
  public static volatile ClassLoader latestLoader;

  @Override
  public String name() {
    return "vault";
  }

  @Override
  public boolean canHandle(Driver driver, Map<String, String> options) {
    return options.contains("vaultFile");
  }

  @Override
  public Connection getConnection(Driver driver, Map<String, String> options) {
    try {
      Properties login = new Properties();
      login.put("user", options.apply("user"));
      login.put("password", Files.readString(Path.of(options.apply("vaultFile"))));
      login.put("ApplicationName", "shardwise");
      String url = options.apply("url");
      Connection connection =
          options.contains("vaultUsesDriverManager")
              ? DriverManager.getConnection(url, login)
              : driver.connect(url, login);
      latestLoader = connection.getClass().getClassLoader();
      return connection;
    } catch (IOException | SQLException error) {
      throw new IllegalStateException("the vault could not log in", error);
    }
  }

  @Override
  public boolean modifiesSecurityContext(Driver driver, Map<String, String> options) {
    return false;
  }
}
