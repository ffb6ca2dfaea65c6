package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.panelline.Program;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.line.Factory;
import org.panelline.mes.JobInbox;

@QuarkusTest
class WebTest {
  private final HttpClient http = HttpClient.newHttpClient();

  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject JobInbox inbox;

  @Test
  void thePagesShowTheLineAndAUnitAndKeepMarkupAsText() throws Exception {
    String job = "<script>alert(1)</script>";
    inbox.accept("test", ("job,model,quantity\n" + job + ",P650QVN01.0,1").getBytes(UTF_8));
    EmulatedPanel panel = factory.passed(job, "P650QVN01.0", 1).get(0);
    String unit = get("trace?id=" + panel.label()).body();
    assertThat(unit)
        .contains("Emulated", "white-luminance", "min 360", "&lt;script&gt;")
        .doesNotContain(job);
    assertThat(get("").body()).contains("RACK", "Emulated").doesNotContain(job);
    assertThat(get("stations/IN").body()).contains("joined job &lt;script&gt;");
    assertThat(get("trace?id=%3Cb%3E"))
        .satisfies(page -> assertThat(page.statusCode()).isEqualTo(404))
        .extracting(HttpResponse::body)
        .asString()
        .doesNotContain("<b>");
  }

  @Test
  void theApiAnswersEachScanWithACode() throws Exception {
    String job = factory.job("P650QVN01.0", 1);
    assertThat(post("stations/IN/scans", "{\"text\": \"JOB/" + job + "\"}").body())
        .contains("identify.ready");
    HttpRequest picture =
        HttpRequest.newBuilder(root.resolve("api/v1/stations/IN/pictures"))
            .header("Content-Type", "image/png")
            .POST(HttpRequest.BodyPublishers.ofByteArray(LabelCamera.panel("WEB000000001-0000")))
            .build();
    assertThat(http.send(picture, HttpResponse.BodyHandlers.ofString()).body())
        .contains("identify.joined");
    assertThat(Program.parse(get("api/v1/trace?id=WEB000000001").body()).get("job").asText())
        .isEqualTo(job);
    assertThat(
            List.of(
                post("stations/IN/scans", "{\"text\": \"?\"}"),
                post("stations/IN/scans", "{}"),
                post("stations/NO/scans", "{\"text\": \"x\"}"),
                post("decisions", "{\"decision\": \"burn\"}"),
                post("stations/IN/prompt", "{\"done\": true}")))
        .extracting(
            reply -> reply.statusCode() + " " + Program.parse(reply.body()).get("code").asText())
        .containsExactly(
            "422 label.unknown",
            "422 api.missing",
            "404 station.unknown",
            "422 api.not-choice",
            "422 station.no-prompt");
  }

  @Test
  void aPageFromElsewhereCannotCommandTheLine() throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(root.resolve("api/v1/stations/IN/scans"))
            .header("Content-Type", "application/json")
            .header("Origin", "http://elsewhere.example")
            .POST(HttpRequest.BodyPublishers.ofString("{\"text\": \"x\"}"))
            .build();
    assertThat(http.send(request, HttpResponse.BodyHandlers.discarding()).statusCode())
        .isEqualTo(403);
  }

  private HttpResponse<String> get(String path) throws Exception {
    return http.send(
        HttpRequest.newBuilder(root.resolve("/" + path)).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    return http.send(
        HttpRequest.newBuilder(root.resolve("api/v1/" + path))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
