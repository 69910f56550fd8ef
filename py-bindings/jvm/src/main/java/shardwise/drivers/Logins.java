package shardwise.drivers;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap$;
import org.apache.spark.sql.execution.datasources.jdbc.connection.BasicConnectionProvider;
import org.apache.spark.sql.execution.datasources.jdbc.connection.ConnectionProvider$;
import org.apache.spark.sql.jdbc.JdbcConnectionProvider;
import org.apache.spark.util.Utils;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;
import shardwise.ShardwiseException;

/** Logs in as {@code jdbc} does, through Spark's connection providers. */
final class Logins {
  private static List<JdbcConnectionProvider> providers;

  private Logins() {}

  /**
   * {@code settings} has the {@code url} and the {@code properties}, and {@code login} the options
   * that are for the providers alone.
   */
  static Connection connect(Driver driver, JsonNode settings, JsonNode login) throws SQLException {
    String url = settings.path("url").asText();
    Map<String, String> properties = textsOf(settings.path("properties"));
    Map<String, String> options = new LinkedHashMap<>(properties);
    options.putAll(textsOf(login));
    options.putAll(Map.of("url", url, "driver", driver.getClass().getName()));

    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    thread.setContextClassLoader(new DriverAsBuiltIn(driver));
    try {
      JdbcConnectionProvider provider = choose(driver, options);
      // The basic provider does no more than this, and would log the password at level DEBUG.
      Connection connection =
          provider.getClass() == BasicConnectionProvider.class
              ? driver.connect(url, asProperties(properties))
              : provide(provider, driver, options);
      if (connection == null) {
        throw new SQLException("the driver does not accept the URL");
      }
      return connection;
    } finally {
      thread.setContextClassLoader(usual);
    }
  }

  private static synchronized List<JdbcConnectionProvider> providers() {
    if (providers == null) {
      providers = CollectionConverters.asJava(ConnectionProvider$.MODULE$.loadProviders());
    }
    return providers;
  }

  private static JdbcConnectionProvider choose(Driver driver, Map<String, String> options) {
    var given = asScala(options);
    List<JdbcConnectionProvider> able =
        providers().stream().filter(provider -> provider.canHandle(driver, given)).toList();
    String name = options.get("connectionProvider");
    List<JdbcConnectionProvider> chosen =
        able.stream().filter(provider -> name == null || provider.name().equals(name)).toList();
    if (chosen.size() == 1) {
      return chosen.get(0);
    }
    if (able.isEmpty()) {
      String problem = "no connection provider of Spark's logs in to this database with ";
      throw new ShardwiseException(
          "OPTION_UNSUPPORTED", problem + "these options. Leave keytab and principal out.", false);
    }
    String names = String.join(", ", able.stream().map(JdbcConnectionProvider::name).toList());
    String problem = "connectionProvider is " + (name == null ? "needed" : "\"" + name + "\"");
    throw new ShardwiseException(
        "OPTION_INVALID", problem + ". Give one that takes these options: " + names + ".", false);
  }

  /** A provider's failure goes to the core as a driver's would, which removes secrets from it. */
  private static Connection provide(
      JdbcConnectionProvider provider, Driver driver, Map<String, String> options)
      throws SQLException {
    try {
      return ConnectionProvider$.MODULE$.create(
          driver, asScala(options), Option.apply(provider.name()));
    } catch (Exception error) {
      throw ProviderFailures.asDriverError(error, options);
    }
  }

  private static Map<String, String> textsOf(JsonNode object) {
    Map<String, String> texts = new LinkedHashMap<>();
    object.properties().forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
    return texts;
  }

  private static Properties asProperties(Map<String, String> values) {
    Properties properties = new Properties();
    properties.putAll(values);
    return properties;
  }

  /** As under {@code jdbc}, a provider finds an option in any letter case. */
  private static CaseInsensitiveMap<String> asScala(Map<String, String> map) {
    return CaseInsensitiveMap$.MODULE$.apply(
        scala.collection.immutable.Map.from(CollectionConverters.asScala(map)));
  }

  /**
   * A provider has Spark register the driver that the options name, unless its class is the JVM's
   * own. A bundled driver must stay out of that register, where {@code jdbc} would find it.
   */
  private static final class DriverAsBuiltIn extends ClassLoader {
    private final String driverName;

    DriverAsBuiltIn(Driver driver) {
      super(Utils.getContextOrSparkClassLoader());
      driverName = driver.getClass().getName();
    }

    @Override
    public Class<?> loadClass(String name) throws ClassNotFoundException {
      try {
        return super.loadClass(name);
      } catch (ClassNotFoundException absent) {
        if (name.equals(driverName)) {
          return Object.class;
        }
        throw absent;
      }
    }
  }
}
