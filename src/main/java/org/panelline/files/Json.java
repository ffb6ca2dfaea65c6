package org.panelline.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** JSON as the commands print it and the database keeps it. */
public final class Json {
  public static final int MAX_TOKENS = 1_500_000;
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModules(new JavaTimeModule(), new Jdk8Module())
          .disable(
              SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
              SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .build();

  private Json() {}

  public static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String pretty(Object value) {
    return MAPPER.valueToTree(value).toPrettyString();
  }

  public static <T> T read(String json, TypeReference<T> type) {
    try {
      return MAPPER.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Map<String, Object> readMap(String json) {
    return read(json, new TypeReference<Map<String, Object>>() {});
  }

  /** A text with too many tokens is refused before a tree is built. */
  public static JsonNode tree(String json) {
    // A token has at least one character, so a short text need not be read twice.
    if (json.length() > MAX_TOKENS) {
      try (JsonParser parser = MAPPER.createParser(json)) {
        count("The JSON", parser, 0, MAX_TOKENS);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return read(json, new TypeReference<JsonNode>() {});
  }

  /**
   * Reads past the next value at the top level, and keeps nothing. A token is a name, a value or a
   * bracket.
   *
   * @param counted the tokens of the values before it
   * @return the tokens with its own, which are none at the end of the text
   */
  public static int count(String name, JsonParser parser, int counted, int maxTokens)
      throws IOException {
    int tokens = counted;
    while (parser.nextToken() != null) {
      if (++tokens > maxTokens) {
        throw new Refusal("json.too-many", name, maxTokens);
      }
      if (parser.getParsingContext().inRoot()) {
        break;
      }
    }
    return tokens;
  }

  /** It builds nothing, so it is safe for a text of any size. */
  public static boolean isObject(String text) {
    try (JsonParser parser = MAPPER.createParser(text)) {
      return parser.nextToken() == JsonToken.START_OBJECT
          && parser.skipChildren().nextToken() == null;
    } catch (IOException e) {
      return false;
    }
  }

  public static <T> T read(String json, Class<T> type) {
    try {
      return MAPPER.readValue(json, type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T read(JsonNode tree, Class<T> type) {
    try {
      return MAPPER.treeToValue(tree, type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A stored message, or its text as recorded, if there is none or its code has gone since. */
  public static Message message(@Nullable String json, String recorded) {
    try {
      if (json != null && !json.isEmpty()) {
        Message message = read(json, Message.class);
        if (!message.text().isEmpty()) {
          return message;
        }
      }
    } catch (java.util.MissingResourceException gone) {
      Logger.getLogger(Json.class).debug(gone);
    }
    return Message.of("message.verbatim", recorded);
  }
}
