package shardwise.spark.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import shardwise.core.Core;
import shardwise.core.Json;

/** Fetches the files of a job for the core, which reads them. */
final class JobFiles {
  private static final int MOST_BYTES = 1 << 20;

  private JobFiles() {}

  static JsonNode read(Core core, List<String> arguments) {
    ObjectNode members = Json.object();
    arguments.forEach(members.putArray("arguments")::add);
    ArrayNode answers = members.putArray("answers");
    while (true) {
      ObjectNode reply = core.call("readJob", members);
      if (reply.has("result")) {
        return reply.get("result");
      }
      reply.path("questions").forEach(question -> answers.add(answer(question)));
    }
  }

  /** One with no scheme is on this machine, and not on the cluster's file system. */
  static Path located(String path, String beside) throws IOException {
    if (path.matches("\\w\\w+:/.*")) {
      return new Path(path);
    } else if (beside.matches("\\w\\w+:/.*")) {
      return new Path(new Path(beside).getParent(), new Path(null, null, path));
    }
    File file = new File(path);
    File folder = beside.isEmpty() || file.isAbsolute() ? null : new File(beside).getParentFile();
    return new Path(new File(folder, path).getCanonicalFile().toURI());
  }

  static String shown(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  /** The local one would keep a checksum file beside each that it writes. */
  static FileSystem systemOf(Path path, Configuration settings) throws IOException {
    boolean isLocal = "file".equals(path.toUri().getScheme());
    return isLocal ? FileSystem.getLocal(settings).getRaw() : path.getFileSystem(settings);
  }

  private static ObjectNode answer(JsonNode question) {
    String given = question.path("path").asText();
    ObjectNode answer = Json.object().put("id", question.path("id").asText()).put("path", given);
    try {
      Path path = located(given, question.path("beside").asText());
      answer.put("path", shown(path));
      Configuration settings = SparkHadoopUtil.get().newConfiguration(new SparkConf());
      try (InputStream file = systemOf(path, settings).open(path)) {
        byte[] bytes = file.readNBytes(MOST_BYTES + 1);
        return bytes.length > MOST_BYTES
            ? answer.put("problem", "it is larger than 1 MiB")
            : answer.put("bytes", HexFormat.of().formatHex(bytes));
      }
    } catch (FileNotFoundException missing) {
      return answer.put("problem", "there is no such file, or this user may not read it");
    } catch (IOException | IllegalArgumentException error) {
      return answer.put("problem", String.valueOf(error.getMessage()));
    }
  }
}
