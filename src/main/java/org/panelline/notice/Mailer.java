package org.panelline.notice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.UnsupportedEncodingException;
import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.jboss.logging.Logger;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Secret;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NotifySettings;

/** Sends a notice to the line file's mail server. */
@Singleton
@Named("mailer")
public class Mailer {
  private static final String TIMEOUT_MS = "15000";
  private final LineSetup setup;

  Mailer(LineSetup setup) {
    this.setup = setup;
  }

  /** An address that the server turns down keeps the mail from no other. */
  public void send(Exchange exchange) {
    NotifySettings.Mail mail =
        Optional.ofNullable(setup.file().notices().mail())
            .orElseThrow(() -> new Refusal("notice.nobody"));
    Notice notice = exchange.getProperty("notice", Notice.class);
    try {
      MimeMessage message = new MimeMessage(Session.getInstance(properties(mail)));
      message.setFrom(address(mail.from()));
      for (String to : mail.to()) {
        message.addRecipient(MimeMessage.RecipientType.TO, address(to));
      }
      message.setSubject(notice.title(), UTF_8.name());
      message.setText(notice.text(), UTF_8.name());
      message.setHeader("Auto-Submitted", "auto-generated");
      message.saveChanges();
      deliver(message, mail);
    } catch (SendFailedException e) {
      if (e.getValidSentAddresses() == null || e.getValidSentAddresses().length == 0) {
        throw failure(e);
      }
      Logger.getLogger(Mailer.class)
          .warn(Message.of("notice.some-refused", Arrays.toString(e.getInvalidAddresses())).text());
    } catch (MessagingException | UnsupportedEncodingException e) {
      throw failure(e);
    }
  }

  private static void deliver(MimeMessage message, NotifySettings.Mail mail)
      throws MessagingException {
    Secret password = mail.password();
    try (var server = message.getSession().getTransport("smtp")) {
      server.connect(mail.user(), password == null ? null : password.reveal());
      server.sendMessage(message, message.getAllRecipients());
    }
  }

  /**
   * A password is never sent in the clear to another computer. Without one, a relay is spoken to in
   * plain SMTP unless "tls" is set.
   */
  private static Properties properties(NotifySettings.Mail mail) {
    URI server = mail.server();
    boolean wrapped = server.getScheme().equals("smtps");
    boolean local = server.getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]");
    boolean upgraded =
        !wrapped
            && ((mail.user() != null && !local)
                || mail.tls().trust() != null
                || mail.tls().certificate() != null);
    Properties properties = new Properties();
    Map.<String, Object>of(
            "host",
            server.getHost(),
            "port",
            String.valueOf(server.getPort() > 0 ? server.getPort() : wrapped ? 465 : 25),
            "ssl.enable",
            String.valueOf(wrapped),
            "starttls.enable",
            String.valueOf(upgraded),
            "starttls.required",
            String.valueOf(upgraded),
            "ssl.checkserveridentity",
            "true",
            "ssl.socketFactory",
            mail.tls().context().getSocketFactory(),
            "socketFactory.fallback",
            "false",
            "sendpartial",
            "true")
        .forEach((key, value) -> properties.put("mail.smtp." + key, value));
    Stream.of("connectiontimeout", "timeout")
        .forEach(key -> properties.put("mail.smtp." + key, TIMEOUT_MS));
    return properties;
  }

  private static InternetAddress address(String text)
      throws MessagingException, UnsupportedEncodingException {
    InternetAddress parsed = new InternetAddress(text);
    return new InternetAddress(parsed.getAddress(), parsed.getPersonal(), UTF_8.name());
  }

  private static Fault failure(Exception e) {
    return new Fault(
        "message.verbatim",
        Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
            .limit(3)
            .map(Throwable::getMessage)
            .filter(Objects::nonNull)
            .distinct()
            .collect(joining(": "))
            .replaceAll("\\s+", " ")
            .strip());
  }
}
