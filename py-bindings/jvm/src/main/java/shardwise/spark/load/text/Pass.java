package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import org.apache.commons.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import shardwise.core.Core;
import shardwise.core.Core.ScanStatus;
import shardwise.core.Json;

/** One pass of the core over one part. */
final class Pass {
  private static final int CHUNK_BYTES = 256 * 1024;

  private final Core core;
  private final Part part;
  private final Records records = new Records();
  private final Text text;
  private final Records.Parser parser;
  private ScanStatus status = ScanStatus.NEEDS_INPUT;
  private ObjectNode result;

  /** {@code members} say which pass it is. */
  Pass(Core core, Detector detector, Part part, ObjectNode members) {
    this.core = core;
    this.part = part;
    JsonNode layout = part.layout();
    detector.call(core, "openPass", members.put("isCut", part.isCut()).set("layout", layout));
    try {
      InputStream bytes = part.open(detector.settings().value());
      TaskCompletionListener closer = task -> IOUtils.closeQuietly(bytes);
      TaskContext.get().addTaskCompletionListener(closer);
      text = new Text(bytes, layout, part.start() == 0);
      parser =
          switch (layout.path("format").asText()) {
            case "csv" -> new CsvParser(text, layout, records);
            case "jsonl" -> new JsonLines(text, records);
            default -> new JsonObjects(JsonObjects.FACTORY.createParser(text), records);
          };
    } catch (IOException error) {
      throw Detector.unreadable(part.file(), error);
    }
  }

  /** Gives true when the core has a batch, and false at the end. */
  boolean advance() {
    if (status == ScanStatus.BATCH_READY) {
      status = core.scanAdvance(0);
    }
    while (status == ScanStatus.NEEDS_INPUT) {
      TaskContext.get().killTaskIfInterrupted();
      parse();
      status = core.scanAdvance(records.moveTo(core));
    }
    if (status != ScanStatus.BATCH_READY && result == null) {
      // A task may have thousands of parts.
      IOUtils.closeQuietly(text);
      result = core.call("closeScan", Json.object());
    }
    return status == ScanStatus.BATCH_READY;
  }

  /** For a pass that has no batch. */
  static ObjectNode resultOf(Core core, Detector detector, Part part, ObjectNode members) {
    Pass pass = new Pass(core, detector, part, members);
    pass.advance();
    return pass.result;
  }

  private void parse() {
    boolean hasMore = true;
    try {
      while (hasMore && records.size() < CHUNK_BYTES) {
        hasMore = parser.next();
      }
    } catch (CharacterCodingException error) {
      records.fail(parser.line(), "encoding", null);
      hasMore = false;
    } catch (IOException error) {
      throw Detector.unreadable(part.file(), error);
    }
    if (!hasMore) {
      records.end(text.lines());
    }
  }
}
