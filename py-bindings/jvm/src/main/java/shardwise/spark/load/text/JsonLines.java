package shardwise.spark.load.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.CharConversionException;
import java.io.IOException;
import org.apache.hadoop.util.LineReader;

/** One object on each line, so a line that is not one spoils no other. */
final class JsonLines implements Records.Parser {
  private final LineReader lines;
  private final Records records;
  private final org.apache.hadoop.io.Text bytes = new org.apache.hadoop.io.Text();
  private int line;

  JsonLines(Text text, Records records) {
    lines = new LineReader(text, SourceFile.BUFFER_BYTES, new byte[] {'\n'});
    this.records = records;
  }

  @Override
  public boolean next() throws IOException {
    line++;
    int length = lines.readLine(bytes, Records.MOST_BYTES, Records.MOST_BYTES + 1);
    if (length > Records.MOST_BYTES) {
      records.fail(line, "long", null);
    } else if (length > 0) {
      parseLine();
    }
    return length > 0 && length <= Records.MOST_BYTES;
  }

  @Override
  public int line() {
    return line;
  }

  private void parseLine() throws IOException {
    int size = records.size();
    try (JsonParser tokens =
        JsonObjects.FACTORY.createParser(bytes.getBytes(), 0, bytes.getLength())) {
      while (tokens.nextToken() != null) {
        new JsonObjects(tokens, records).addObject(line);
      }
    } catch (JsonProcessingException error) {
      reject(size, JsonObjects.faultOf(error));
    } catch (CharConversionException error) {
      reject(size, "json it has zero bytes");
    }
  }

  private void reject(int size, String fault) {
    String text = new String(bytes.getBytes(), 0, bytes.getLength(), ISO_8859_1);
    records.rewind(size);
    records.fail(line, fault, text.replaceFirst("\r$", "").getBytes(ISO_8859_1));
  }
}
