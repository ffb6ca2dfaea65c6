package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.panelline.access.Passes;
import org.panelline.access.Role;
import org.panelline.files.Json;
import org.panelline.store.Database;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Stamp;

/** A client of the API and the pages. A path without a leading slash is under /api/v1. */
public record Api(String root, Map<String, String> headers, HttpClient http) {
  private static final HttpClient PLAIN =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** The status is 0 if no answer came. */
  public record Reply(int status, HttpHeaders headers, byte[] bytes) {
    public String text() {
      return new String(bytes, UTF_8);
    }

    public JsonNode json() {
      return Json.tree(text().matches("(?s)\\s*[\\[{].*") ? text() : "{}");
    }

    /** A page's text without its markup. */
    public String words() {
      return text()
          .replaceAll("(?s)<head>.*</head>|<template.*</template>|<[^>]*>", " ")
          .replace("&quot;", "\"")
          .replace("&#39;", "'")
          .replaceAll("\\s+", " ");
    }

    public String code() {
      return json().path("code").asText();
    }

    public String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    public Reply expect(int wanted) {
      assertThat(status).as(text()).isEqualTo(wanted);
      return this;
    }

    public JsonNode ok() {
      return expect(200).json();
    }

    /** The first cookie that it sets, as a browser sends it back. */
    public String cookie() {
      return header("Set-Cookie").split(";")[0];
    }
  }

  public Api(String root) {
    this(root.replaceFirst("/$", ""), Map.of(), PLAIN);
  }

  public Api(String root, String token) {
    this(root.replaceFirst("/$", ""), Map.of("Authorization", "Bearer " + token), PLAIN);
  }

  public static Api admin(String root, Database database, Path keyFolder) {
    HistoryKey key = HistoryKey.open(keyFolder.resolve(HistoryKey.FILE));
    Stamp stamp = new Stamp("office", "test", Instant.now(), true);
    return new Api(
        root,
        Sql.transaction(
                database::connect,
                sql ->
                    new Passes(new RowRecorder(sql, key, stamp)).token("test", Role.ADMIN, "test"))
            .secret());
  }

  public Api with(String name, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(name, value);
    return new Api(root, more, http);
  }

  public Api at(String other) {
    return new Api(other, headers, http);
  }

  public Reply get(String path) {
    return send("GET", path, null);
  }

  public Reply post(String path, Object body) {
    return send("POST", path, body);
  }

  public Reply scan(String station, String text) {
    return post("stations/" + station + "/scans", Map.of("text", text));
  }

  /** A text or bytes go as they are, and anything else as JSON. */
  public Reply send(String method, String path, Object body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(root + (path.startsWith("/") ? "" : "/api/v1/") + path))
            .header(
                "Content-Type",
                body instanceof byte[] ? "application/octet-stream" : "application/json")
            .method(
                method,
                body == null
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofByteArray(
                        body instanceof byte[] bytes
                            ? bytes
                            : (body instanceof String text ? text : Json.write(body))
                                .getBytes(UTF_8)));
    headers.forEach(request::setHeader);
    try {
      HttpResponse<byte[]> response =
          http.send(
              request.timeout(Duration.ofMinutes(3)).build(),
              HttpResponse.BodyHandlers.ofByteArray());
      return new Reply(response.statusCode(), response.headers(), response.body());
    } catch (IOException | InterruptedException e) {
      return new Reply(
          0, HttpHeaders.of(Map.of(), (name, value) -> true), e.toString().getBytes(UTF_8));
    }
  }
}
