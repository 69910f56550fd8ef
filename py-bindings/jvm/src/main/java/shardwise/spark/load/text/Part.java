package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import shardwise.core.Json;

/**
 * The lines of a file that start from {@code start} and before {@code end}. {@code layoutText} is
 * the core's JSON.
 */
record Part(SourceFile file, String layoutText, long start, long end) implements Serializable {
  JsonNode layout() {
    return Json.parse(layoutText);
  }

  boolean isCut() {
    return start > 0 || end < file.bytes();
  }

  InputStream open(Configuration settings) throws IOException {
    if (!isCut()) {
      return file.open(settings);
    }
    FSDataInputStream stored = file.openStored(settings);
    long first = lineStart(stored, start);
    long last = lineStart(stored, end);
    stored.seek(first);
    return BoundedInputStream.builder().setInputStream(stored).setMaxCount(last - first).get();
  }

  /** The first from that place on. */
  private long lineStart(FSDataInputStream stored, long place) throws IOException {
    if (place == 0 || place >= file.bytes()) {
      return Math.min(place, file.bytes());
    }
    stored.seek(place - 1);
    InputStream bytes = new BufferedInputStream(stored);
    for (int next = bytes.read(); next != '\n' && next >= 0; next = bytes.read()) {
      place++;
    }
    return Math.min(place, file.bytes());
  }
}
