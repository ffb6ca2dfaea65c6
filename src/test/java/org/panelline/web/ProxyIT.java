package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.SelfSigned;
import org.panelline.SharedLine;

/**
 * Two programs on one database, behind nginx with TLS and the settings that docs/access.md gives.
 */
@Tag("long")
class ProxyIT {
  @Test
  void aSignInHoldsAtBothAndEndsAtBothAtOnce(@TempDir Path folder) throws Exception {
    Path nginx =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin"))
            .map(place -> Path.of(place, "nginx"))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(null);
    assumeTrue(
        nginx != null || "true".equals(System.getenv("CI")), "Skipped, as there is no nginx");
    int port = Program.freePort();
    try (Chromium chromium = new Chromium();
        SharedLine shared = new SharedLine(folder, 20)) {
      Files.writeString(
          folder.resolve("line.yaml"),
          "\nweb: {public-url: 'https://127.0.0.1:" + port + "'}\n",
          StandardOpenOption.APPEND);
      List<Node> nodes =
          List.of(
              shared.node("stations", shared.port()).launch(),
              shared.node("pages", shared.port(), "--stations", "none").launch());
      for (Node node : nodes) {
        node.ready();
      }
      Process proxy = start(nginx, folder, port, nodes);
      try {
        Api admin = Api.admin(nodes.get(0).address, shared.database, folder);
        shared.seed.job("J", SharedLine.SPEC, 4, List.of(), 0);
        Page page = chromium.open(URI.create("https://127.0.0.1:" + port + "/"), "en");
        signIn(
            page,
            admin
                .post("users", Map.of("name", "sam", "role", "supervisor"))
                .ok()
                .get("password")
                .asText());
        var cookie = page.context().cookies().get(0);
        assertThat(List.of(cookie.secure, cookie.httpOnly)).containsOnly(true);

        page.navigate("/stations/IN");
        for (int panel = 1; panel <= 4; panel++) {
          new HandScanner(page).scan("PROXIED0000" + panel);
          page.waitForSelector("#verdict .ok:has-text('as " + panel + " of 4')");
        }
        assertThat(shared.texts("select distinct operator from history where kind = 'IDENTIFIED'"))
            .containsExactly("sam");
        page.navigate("/mes");
        page.setInputFiles(
            "[name=file]",
            new FilePayload(
                "jobs.csv",
                "text/csv",
                ("job,model,qty\nBIG,P650QVN01.0,1" + " ".repeat(2 << 20)).getBytes(UTF_8)));
        page.click("text=Upload");
        page.click("text=Take 1 job");
        page.waitForSelector(".said:has-text('Jobs: 1 new')");
        assertThat(Files.readAllLines(folder.resolve("upstreams.log")).stream().distinct())
            .as("both have answered")
            .hasSize(2);

        List<Api> direct =
            nodes.stream()
                .map(node -> new Api(node.address).with("Cookie", cookie.name + "=" + cookie.value))
                .toList();
        direct.forEach(api -> api.get("session").ok());
        admin.send("DELETE", "users/sam", null).expect(204);
        direct.forEach(api -> api.get("session").expect(401));
        page.waitForURL("https://127.0.0.1:" + port + "/sign-in?then=%2Fmes");
        assertThat(chromium.complaints).isEmpty();
      } finally {
        proxy.destroy();
        proxy.waitFor();
      }
    }
  }

  private static void signIn(Page page, String oneTime) {
    page.navigate("/");
    page.fill("[name=name]", "sam");
    page.fill("[name=password]", oneTime);
    page.keyboard().press("Enter");
    page.fill("[name=newPassword]", Factory.PASSWORD);
    page.fill("[data-repeats]", Factory.PASSWORD);
    page.fill("[name=password]", oneTime);
    page.keyboard().press("Enter");
    page.waitForSelector(".stations");
  }

  private static Process start(Path nginx, Path folder, int port, List<Node> nodes)
      throws Exception {
    SelfSigned.write(folder);
    String documented =
        Files.readString(Path.of("docs/access.md"))
            .replaceAll("(?s).*```nginx\n(.*?)```.*", "$1")
            .replace("10.0.0.11:8080", URI.create(nodes.get(0).address).getAuthority())
            .replace("10.0.0.12:8080", URI.create(nodes.get(1).address).getAuthority())
            .replace("listen 443", "listen 127.0.0.1:" + port);
    Path settings =
        Files.writeString(
            folder.resolve("nginx.conf"),
            "daemon off; master_process off; pid nginx.pid; events {} http { log_format to"
                + " $upstream_addr; access_log upstreams.log to; "
                + Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                    .map(use -> use + "_temp_path " + use + "; ")
                    .collect(joining())
                + documented
                + "}");
    Process proxy =
        new ProcessBuilder(
                nginx.toString(),
                "-p",
                folder.toString(),
                "-e",
                "stderr",
                "-c",
                settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("nginx.log").toFile())
            .start();
    Program.await(
        "nginx",
        () -> {
          assertThat(proxy.isAlive()).as(Files.readString(folder.resolve("nginx.log"))).isTrue();
          return Files.exists(folder.resolve("nginx.pid"));
        });
    return proxy;
  }
}
