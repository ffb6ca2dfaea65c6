package org.panelline.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.panelline.Api;

/** Chromium from the PATH, or Playwright's own. */
final class Chromium implements AutoCloseable {
  private static final String MISSING =
      "There is no Chromium. Install one, such as with \"apt-get install chromium\" or \"npx"
          + " playwright install chromium\".";
  final List<String> complaints = new CopyOnWriteArrayList<>();
  private final Playwright playwright =
      Playwright.create(
          new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
  private final Browser browser;

  Chromium() {
    Optional<Path> program =
        Stream.concat(
                Stream.of(System.getenv("PATH").split(File.pathSeparator))
                    .flatMap(
                        folder ->
                            Stream.of("chromium", "chromium-browser", "google-chrome")
                                .map(name -> Path.of(folder, name))),
                Stream.of(Path.of(playwright.chromium().executablePath())))
            .filter(Files::isExecutable)
            .findFirst();
    if (program.isEmpty()) {
      playwright.close();
      assertThat(System.getenv("CI")).as(MISSING).isNotEqualTo("true");
      System.err.println("Skipped. " + MISSING);
      assumeTrue(false, MISSING);
    }
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(program.orElseThrow())
                    .setArgs(
                        List.of(
                            "--disable-background-networking",
                            "--disable-component-update",
                            "--disable-sync",
                            "--disable-quic")));
  }

  /**
   * A page that notes script errors, breaches of the security policy, and anything asked of another
   * host.
   */
  Page open(URI root, String locale) {
    Page page =
        browser
            .newContext(
                new Browser.NewContextOptions()
                    .setBaseURL(root.toString())
                    .setLocale(locale)
                    .setIgnoreHTTPSErrors(true)
                    .setViewportSize(1920, 1080))
            .newPage();
    page.setDefaultTimeout(30_000);
    page.onPageError(complaints::add);
    page.onConsoleMessage(
        message ->
            Optional.of(message.text())
                .filter(text -> text.contains("Content Security Policy"))
                .ifPresent(complaints::add));
    page.onRequest(
        request ->
            Optional.of(request.url())
                .filter(url -> !url.replaceFirst("^blob:", "").startsWith(root.toString()))
                .ifPresent(complaints::add));
    return page;
  }

  /** A page with the cookie of a client from {@link Factory}. */
  Page open(Api client, String locale) {
    Page page = open(URI.create(client.root() + "/"), locale);
    String[] cookie = client.headers().get("Cookie").split("=", 2);
    page.context()
        .addCookies(
            List.of(
                new com.microsoft.playwright.options.Cookie(cookie[0], cookie[1])
                    .setUrl(client.root())));
    return page;
  }

  /** Notes what axe-core finds serious, and a page that is wider than a tablet. */
  void inspect(Page page) {
    axe(page);
    page.setViewportSize(768, 1024);
    if ((Boolean) page.evaluate("document.documentElement.scrollWidth > innerWidth")) {
      complaints.add(page.url() + " is too wide");
    }
    page.setViewportSize(1920, 1080);
  }

  /** Fails for what was noted since the last call. */
  void expectNoComplaints() {
    List<String> noted = List.copyOf(complaints);
    complaints.clear();
    assertThat(noted).isEmpty();
  }

  void axe(Page page) {
    new AxeBuilder(page)
        .setLegacyMode(true).analyze().getViolations().stream()
            .filter(rule -> rule.getImpact().matches("serious|critical"))
            .forEach(
                rule ->
                    complaints.add(
                        page.url() + " " + rule.getId() + " " + rule.getNodes().get(0).getHtml()));
  }

  @Override
  public void close() {
    playwright.close();
  }
}
