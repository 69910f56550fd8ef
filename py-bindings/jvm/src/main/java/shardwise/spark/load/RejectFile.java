package shardwise.spark.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import shardwise.ShardwiseException;

/**
 * It is opened under another name before the write, so that no row is left out with nowhere to go.
 */
final class RejectFile implements AutoCloseable {
  private final Path path;
  private final Path partial;
  private final FileSystem system;
  private final OutputStream stream;

  /** {@code inUse} are the files that it must not replace. */
  RejectFile(String given, List<String> inUse, Configuration settings) throws IOException {
    path = JobFiles.located(given, "");
    partial = new Path(path.getParent(), "." + UUID.randomUUID() + ".partial");
    try {
      refuseAmong(inUse, settings);
      system = JobFiles.systemOf(path, settings);
      if (system.exists(path) && !system.getFileStatus(path).isFile()) {
        throw new IOException("it is a folder");
      }
      stream = system.create(partial, false);
    } catch (IOException error) {
      throw unwritable(error);
    }
  }

  void commit(List<String> lines) {
    try (stream) {
      for (String line : lines) {
        stream.write((line + "\n").getBytes(UTF_8));
      }
    } catch (IOException error) {
      throw unwritable(error);
    }
    try {
      system.delete(path, false);
      if (!system.rename(partial, path)) {
        throw new IOException("it cannot be renamed");
      }
    } catch (IOException error) {
      throw unwritable(error);
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
    system.delete(partial, false);
  }

  private void refuseAmong(List<String> inUse, Configuration settings) throws IOException {
    String identity = FileIdentity.of(path, settings);
    for (String name : inUse) {
      if (FileIdentity.of(JobFiles.located(name, ""), settings).equals(identity)) {
        String problem = "source.rejectFile is " + name + ", which is a part of this load.";
        throw new ShardwiseException("OPTION_INVALID", problem + " Give another file.", false);
      }
    }
  }

  private ShardwiseException unwritable(IOException error) {
    String problem = "cannot write " + JobFiles.shown(path) + ": " + error.getMessage();
    return new ShardwiseException("OUTPUT_FAILED", problem + ". Check source.rejectFile.", false);
  }
}
