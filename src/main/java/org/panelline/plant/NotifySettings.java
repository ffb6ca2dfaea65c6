package org.panelline.plant;

import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/**
 * Who is told when the line needs someone.
 *
 * @param backlog the age at which waiting messages are told of
 * @param calibrationDays how long before its date a calibration is told of
 * @param pages the address at which those who are told reach the pages, or ""
 */
public record NotifySettings(
    @Nullable Mail mail,
    @Nullable Webhook webhook,
    Locale language,
    Duration backlog,
    int calibrationDays,
    String pages) {
  public static final String MAIL = "mail";
  public static final String WEBHOOK = "webhook";

  /** {@code server} is smtp://, or smtps:// for TLS from the first byte. */
  public record Mail(
      URI server,
      String from,
      List<String> to,
      @Nullable String user,
      @Nullable Secret password,
      ClientTls tls) {}

  /** It is sent JSON. Many services keep their secret in the URL. */
  public record Webhook(Secret url, Credentials credentials) {}

  static NotifySettings read(YamlValue yaml, Path plant) {
    yaml.only(MAIL, WEBHOOK, "language", "backlog-minutes", "calibration-days", "pages");
    String language = yaml.get("language").text("en").toLowerCase(Locale.ROOT);
    if (!language.matches("en|zh")) {
      throw yaml.get("language")
          .refuse("yaml.not-choice", "language", Message.excerpt(language), "en, zh");
    }
    return new NotifySettings(
        yaml.get(MAIL).optional(mail -> mail(mail, plant)).orElse(null),
        yaml.get(WEBHOOK).optional(hook -> webhook(hook, plant)).orElse(null),
        Locale.forLanguageTag(language),
        Duration.ofMinutes(yaml.get("backlog-minutes").integer(1, 10_080, 30)),
        yaml.get("calibration-days").integer(0, 365, 14),
        yaml.get("pages").optional(url -> url.url().toString().replaceFirst("/+$", "")).orElse(""));
  }

  public List<String> channels() {
    return Stream.concat(
            Stream.ofNullable(mail).map(set -> MAIL),
            Stream.ofNullable(webhook).map(set -> WEBHOOK))
        .toList();
  }

  /** Refuses now, and not at the first notice, if a variable or a file is missing. */
  public void requireSecrets() {
    if (mail != null) {
      Optional.ofNullable(mail.password).ifPresent(Secret::reveal);
      mail.tls.context();
    }
    if (webhook != null) {
      webhook.url.reveal();
      webhook.credentials.requireSecrets();
    }
  }

  private static Webhook webhook(YamlValue yaml, Path plant) {
    YamlValue url =
        yaml.isText() ? yaml : yaml.only("url", "auth", "headers", "tls", "proxy").get("url");
    if (url.isText()) {
      url.url();
    }
    return new Webhook(
        Secret.read(url, plant), Credentials.read(yaml.isText() ? YamlValue.empty() : yaml, plant));
  }

  private static Mail mail(YamlValue yaml, Path plant) {
    yaml.only("server", "from", "to", "user", "password", "tls");
    String server = yaml.get("server").text();
    if (!server.matches(
            "smtps?://([a-zA-Z\\d]([a-zA-Z\\d.-]*[a-zA-Z\\d])?|\\[[\\da-fA-F:]{2,39}])(:\\d{1,5})?/?")
        || URI.create(server).getHost() == null) {
      throw yaml.get("server").refuse("notice.bad-server");
    }
    List<String> to =
        yaml.get("to").itemsOrItself().stream().flatMap(each -> addresses(each).stream()).toList();
    if (to.isEmpty()) {
      throw yaml.get("to").refuse("yaml.missing", "to");
    }
    boolean signsIn = yaml.get("user").present() || yaml.get("password").present();
    return new Mail(
        URI.create(server),
        addresses(yaml.get("from")).get(0),
        to,
        signsIn ? yaml.get("user").text() : null,
        signsIn ? Secret.read(yaml.get("password"), plant) : null,
        ClientTls.read(yaml.get("tls"), plant));
  }

  /** Some mail programs put semicolons between addresses. */
  private static List<String> addresses(YamlValue yaml) {
    try {
      InternetAddress[] all = InternetAddress.parse(yaml.text().replace(';', ','), true);
      for (InternetAddress each : all) {
        each.validate();
      }
      if (all.length > 0) {
        return Stream.of(all).map(InternetAddress::toUnicodeString).toList();
      }
      throw new AddressException();
    } catch (AddressException e) {
      throw yaml.refuse("notice.bad-address", Message.excerpt(yaml.text()));
    }
  }
}
