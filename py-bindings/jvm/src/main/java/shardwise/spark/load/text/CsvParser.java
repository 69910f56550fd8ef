package shardwise.spark.load.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import shardwise.spark.load.text.Records.Kind;

/** FastCSV sees each byte as one character, so that the core gets the bytes as they are. */
final class CsvParser extends CsvCallbackHandler<Boolean> implements Records.Parser {
  /** No byte becomes this character. */
  private static final char NO_QUOTE = '\uffff';

  private final Records records;
  private final int skippedLines;
  private final Iterator<Boolean> rows;
  private int line;
  private int fields;

  CsvParser(Text text, JsonNode layout, Records records) {
    this.records = records;
    skippedLines = text.skippedLines();
    String quote = layout.path("quote").asText();
    boolean hasBackslashes = layout.path("escapesByBackslash").asBoolean() && !quote.isEmpty();
    InputStream bytes = hasBackslashes ? new DoubledQuotes(text, layout) : text;
    rows =
        CsvReader.builder()
            .fieldSeparator(layout.path("delimiter").asText().charAt(0))
            .quoteCharacter(quote.isEmpty() ? NO_QUOTE : quote.charAt(0))
            .commentCharacter('\ufffe')
            .skipEmptyLines(false)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .allowUnclosedQuote(false)
            .maxBufferSize(Records.MOST_BYTES)
            .build(this, new InputStreamReader(bytes, ISO_8859_1))
            .iterator();
  }

  @Override
  public boolean next() throws IOException {
    int size = records.size();
    try {
      if (rows.hasNext()) {
        return rows.next();
      }
      records.rewind(size);
    } catch (UncheckedIOException error) {
      throw error.getCause();
    } catch (CsvParseException error) {
      boolean isLong = (error + " " + error.getCause()).contains("buffer size");
      records.fail(line, isLong ? "long" : "quote", null);
    }
    return false;
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  protected void beginRecord(long startingLine) {
    line = Math.toIntExact(startingLine + skippedLines);
    fields = 0;
    records.open(line);
  }

  @Override
  protected void addField(char[] bytes, int first, int count, boolean isQuoted) {
    fields++;
    records.add(isQuoted ? Kind.QUOTED : Kind.BARE, bytes, first, count);
  }

  @Override
  protected void setEmpty() {
    addField(new char[0], 0, 0, false);
  }

  @Override
  protected void setComment(char[] bytes, int first, int count) {
    throw new IllegalStateException("no line is taken for a comment");
  }

  @Override
  protected Boolean buildRecord() {
    records.close();
    return true;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return fields;
  }
}
