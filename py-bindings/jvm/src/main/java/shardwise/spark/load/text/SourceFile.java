package shardwise.spark.load.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** One file of a load. {@code folders} are those between it and the path that the user gave. */
public record SourceFile(URI uri, String name, String folders, long bytes) implements Serializable {
  static final int BUFFER_BYTES = 1 << 16;

  FSDataInputStream openStored(Configuration settings) throws IOException {
    Path path = new Path(uri);
    return path.getFileSystem(settings).open(path);
  }

  boolean isPacked(Configuration settings) throws IOException {
    try (InputStream stored = openStored(settings)) {
      return codec(settings) != null || isGzip(stored);
    }
  }

  /** All of it, unpacked. */
  InputStream open(Configuration settings) throws IOException {
    InputStream stored = new BufferedInputStream(openStored(settings), BUFFER_BYTES);
    stored.mark(2);
    boolean isGzip = isGzip(stored);
    stored.reset();
    if (isGzip) {
      return new GZIPInputStream(stored, BUFFER_BYTES);
    }
    CompressionCodec codec = codec(settings);
    return codec == null || name.endsWith(".gz") ? stored : codec.createInputStream(stored);
  }

  private CompressionCodec codec(Configuration settings) {
    return new CompressionCodecFactory(settings).getCodec(new Path(uri));
  }

  private static boolean isGzip(InputStream stored) throws IOException {
    return (stored.read() | stored.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
  }
}
