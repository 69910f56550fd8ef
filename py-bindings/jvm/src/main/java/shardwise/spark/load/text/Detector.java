package shardwise.spark.load.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import org.apache.spark.util.SerializableConfiguration;
import shardwise.ShardwiseException;
import shardwise.core.Core;
import shardwise.core.Json;

/** Asks the core about a job's files, on any machine. {@code members} is JSON for each call. */
public record Detector(String members, SerializableConfiguration settings) implements Serializable {
  static final int HEAD_BYTES = 256 * 1024;

  static ShardwiseException unreadable(SourceFile file, IOException error) {
    String problem = file.name() + " cannot be read: " + error.getMessage();
    String advice = "Check that it is whole, and that each executor can reach it.";
    return new ShardwiseException("FILE_INVALID", problem + ". " + advice, false);
  }

  ObjectNode call(Core core, String op, ObjectNode more) {
    return core.call(op, Json.parse(members).setAll(more));
  }

  /** Gives the file's layout. {@code encoding} is null until the core has named one. */
  public ObjectNode sniff(Core core, SourceFile file, String encoding, boolean hasOthers) {
    byte[] head = head(file, encoding);
    ObjectNode call = Json.object();
    call.putObject("file")
        .put("name", file.name())
        .put("folders", file.folders())
        .put("hasOthers", hasOthers)
        .put("encoding", encoding)
        .put("head", HexFormat.of().formatHex(head))
        .put("isWhole", head.length < HEAD_BYTES);
    ObjectNode reply = call(core, "sniffFile", call);
    return reply.has("layout")
        ? reply.withObjectProperty("layout")
        : sniff(core, file, reply.path("encoding").asText(), hasOthers);
  }

  /** The members hold secrets. */
  @Override
  public String toString() {
    return "Detector";
  }

  private byte[] head(SourceFile file, String encoding) {
    try (InputStream bytes = file.open(settings.value())) {
      return (encoding == null ? bytes : Text.asUtf8(bytes, encoding)).readNBytes(HEAD_BYTES);
    } catch (CharacterCodingException error) {
      String problem = file.name() + " is not " + encoding + ", or is cut short.";
      throw new ShardwiseException("FILE_INVALID", problem + " Set source.encoding.", false);
    } catch (IOException error) {
      throw unreadable(file, error);
    }
  }
}
