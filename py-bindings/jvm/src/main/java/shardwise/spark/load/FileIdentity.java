package shardwise.spark.load;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Gives all the names of one file the same spelling, also before it exists. */
final class FileIdentity {
  private static final int MOST_LINKS = 40;

  private FileIdentity() {}

  static String of(Path path, Configuration settings) throws IOException {
    return "file".equals(path.toUri().getScheme())
        ? destinationOf(path.toUri().getPath())
        : path.getFileSystem(settings).makeQualified(path).toString();
  }

  /** Of a path on this machine. A canonical path alone stops at a link to no file. */
  static String destinationOf(String path) throws IOException {
    java.nio.file.Path file = new File(path).getCanonicalFile().toPath();
    for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(file); links++) {
      file = file.resolveSibling(Files.readSymbolicLink(file)).toFile().getCanonicalFile().toPath();
    }
    return file.toString();
  }
}
