package shardwise.spark.load.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.StringWriter;
import shardwise.spark.load.text.Records.Kind;

/** Makes a record of each object at the top of a text, or in an array there. */
final class JsonObjects implements Records.Parser {
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Records.MOST_BYTES).build())
          .build();

  private final JsonParser tokens;
  private final Records records;

  JsonObjects(JsonParser tokens, Records records) {
    this.tokens = tokens;
    this.records = records;
  }

  static String faultOf(JsonProcessingException error) {
    return "json " + error.getOriginalMessage().replaceFirst("(?s)(: | \\().*", "");
  }

  /** Nothing after a fault can be read. */
  @Override
  public boolean next() throws IOException {
    try {
      JsonToken token = tokens.nextToken();
      while (token == JsonToken.END_ARRAY || isOuterArray(token)) {
        token = tokens.nextToken();
      }
      if (token != null) {
        addObject(tokens.currentTokenLocation().getLineNr());
      }
      return token != null;
    } catch (JsonProcessingException error) {
      records.fail(line(), faultOf(error), null);
      return false;
    }
  }

  @Override
  public int line() {
    return tokens.currentLocation().getLineNr();
  }

  /** The one that the current token starts. */
  void addObject(int line) throws IOException {
    if (tokens.currentToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(tokens, "it is not an object");
    }
    records.open(line);
    while (tokens.nextToken() == JsonToken.FIELD_NAME) {
      add(Kind.QUOTED, tokens.currentName());
      switch (tokens.nextToken()) {
        case VALUE_NULL -> add(Kind.NULL, "");
        case VALUE_STRING -> add(Kind.QUOTED, tokens.getText());
        case START_ARRAY, START_OBJECT -> add(Kind.QUOTED, nestedText());
        default -> add(Kind.BARE, tokens.getText());
      }
    }
    records.close();
  }

  private boolean isOuterArray(JsonToken token) {
    return token == JsonToken.START_ARRAY && tokens.getParsingContext().getParent().inRoot();
  }

  private void add(Kind kind, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    if (!new String(bytes, UTF_8).equals(text)) {
      throw new JsonParseException(tokens, "it has half of a surrogate pair");
    }
    records.add(kind, bytes);
  }

  /** Its numbers keep their digits. */
  private String nestedText() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      do {
        if (tokens.currentToken().isNumeric()) {
          json.writeNumber(tokens.getText());
        } else {
          json.copyCurrentEvent(tokens);
        }
      } while (!json.getOutputContext().inRoot() && tokens.nextToken() != null);
    }
    return text.toString();
  }
}
