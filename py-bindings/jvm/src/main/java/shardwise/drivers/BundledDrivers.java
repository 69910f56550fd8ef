package shardwise.drivers;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Driver;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import shardwise.ShardwiseException;

/**
 * The JDBC drivers inside our jar. Each has a class loader of its own, so a user's copy neither
 * sees it nor replaces it. Renaming their packages would not do: SQLite's native code needs its
 * own.
 */
final class BundledDrivers {
  private static final Map<String, String> CLASS_NAMES =
      Map.of("postgresql", "org.postgresql.Driver", "sqlite", "org.sqlite.JDBC");
  private static final Map<String, Driver> LOADED = new ConcurrentHashMap<>();

  private BundledDrivers() {}

  static Driver named(String name) {
    return LOADED.computeIfAbsent(name, BundledDrivers::load);
  }

  static boolean made(Object object) {
    return object.getClass().getClassLoader() instanceof OwnJarFirst;
  }

  private static Driver load(String name) {
    try (InputStream bundled = BundledDrivers.class.getResourceAsStream(name + ".jar")) {
      Path folder = Files.createTempDirectory("shardwise-");
      Path jar = folder.resolve(name + ".jar");
      folder.toFile().deleteOnExit();
      jar.toFile().deleteOnExit();
      Files.copy(bundled, jar, StandardCopyOption.REPLACE_EXISTING);
      ClassLoader loader = new OwnJarFirst(jar.toUri().toURL());
      return (Driver) loader.loadClass(CLASS_NAMES.get(name)).getConstructor().newInstance();
    } catch (IOException | ReflectiveOperationException error) {
      String problem = "the bundled " + name + " driver cannot be loaded: " + error;
      throw new ShardwiseException(
          "INSTALL_INCOMPLETE", problem + ". Check that java.io.tmpdir is writable.", false);
    }
  }

  private static final class OwnJarFirst extends URLClassLoader {
    OwnJarFirst(URL jar) {
      super(new URL[] {jar}, BundledDrivers.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      synchronized (getClassLoadingLock(name)) {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
          return loaded;
        }
        boolean isOwn = findResource(name.replace('.', '/') + ".class") != null;
        return isOwn ? findClass(name) : super.loadClass(name, resolve);
      }
    }

    @Override
    public URL getResource(String name) {
      URL own = findResource(name);
      return own != null ? own : super.getResource(name);
    }
  }
}
