package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.files.Xml;

/**
 * Parses a job file's JSON, which may have a value on each line, and finds its link to the next
 * page.
 */
final class JsonJobs {
  private static final List<String> NEXT =
      List.of(
          "/next",
          "/nextLink",
          "/next_link",
          "/nextUrl",
          "/@odata.nextLink",
          "/@nextLink",
          "/odata.nextLink",
          "/d/__next",
          "/links/next",
          "/links/next/href",
          "/_links/next/href",
          "/nextCursor",
          "/next_cursor",
          "/nextPageToken");
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(Xml.MAX_DEPTH)
                          .maxNumberLength(100)
                          .build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
                  .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private final List<JsonNode> roots = new ArrayList<>();

  JsonJobs(String file, String text) {

    String bare = text.replace("\u001A", "").strip();
    try (JsonParser ahead = MAPPER.createParser(bare);
        JsonParser parser = MAPPER.createParser(bare)) {
      int tokens = 0;
      while (parser.nextToken() != null) {
        tokens = Json.count(file, ahead, tokens, Json.MAX_TOKENS);
        roots.add(requireNonNullElse(MAPPER.readTree(parser), MAPPER.nullNode()));
      }
    } catch (StreamConstraintsException e) {
      throw new Refusal("json.too-deep", file, Xml.MAX_DEPTH);
    } catch (JsonProcessingException e) {
      throw new Refusal(
          "file.at",
          file,
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          Message.of(
              "json.broken",
              Message.excerpt(e.getOriginalMessage().replaceFirst(": enable `.*", ""))));
    } catch (IOException | NumberFormatException e) {
      throw new Refusal(
          "file.at", file, 1, Message.of("json.broken", Message.excerpt(e.toString())));
    }
  }

  List<JsonNode> roots() {
    return roots;
  }

  /** The link or cursor of the next page, or "". */
  String next() {
    return roots.stream()
        .flatMap(root -> Stream.concat(NEXT.stream().map(root::at), linkedAsNext(root)))
        .filter(node -> node.isTextual() || node.isIntegralNumber())
        .map(JsonNode::asText)
        .findFirst()
        .orElse("");
  }

  private static Stream<JsonNode> linkedAsNext(JsonNode root) {
    return root.path("links")
        .valueStream()
        .filter(link -> link.path("rel").asText().equalsIgnoreCase("next"))
        .map(link -> link.path("href"));
  }
}
