package org.panelline.plant;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/** How PanelLine gets through to another system, and proves itself there. */
public record Credentials(
    Scheme scheme, Map<String, Secret> headers, ClientTls tls, @Nullable ProxySettings proxy) {
  public static final Credentials NONE = read(YamlValue.empty(), Path.of(""));

  /** A way to sign in. */
  public sealed interface Scheme {}

  /** No sign-in. */
  public record Open() implements Scheme {}

  /** RFC 7617. */
  public record Basic(String user, Secret password) implements Scheme {}

  /** For SFTP. {@code password} unlocks the key. */
  public record SshKey(String user, Path key, @Nullable Secret password) implements Scheme {}

  /** RFC 6750. */
  public record Bearer(Secret token) implements Scheme {}

  /**
   * The client credentials grant of RFC 6749. Some servers want the secret in the form, and some
   * take the client's certificate in its place.
   */
  public record OauthClient(
      URI tokenUrl,
      String clientId,
      @Nullable Secret secret,
      String scope,
      Map<String, String> parameters,
      boolean secretInBody)
      implements Scheme {}

  /** Reads the keys "auth", "headers", "tls" and "proxy" of a block. */
  static Credentials read(YamlValue block, Path folder) {
    Map<String, Secret> headers = new LinkedHashMap<>();
    block
        .get("headers")
        .entries()
        .forEach(
            (name, value) -> {
              if (!name.matches("[A-Za-z][\\w-]*")) {
                throw value.refuse("line.bad-header", Message.excerpt(name));
              }
              headers.put(name, Secret.read(value, folder));
            });
    ClientTls tls = ClientTls.read(block.get("tls"), folder);
    return new Credentials(
        scheme(block.get("auth"), tls, folder),
        headers,
        tls,
        block.get("proxy").optional(proxy -> ProxySettings.read(proxy, folder)).orElse(null));
  }

  /** Refuses now, and not at the first request, if a variable or a file is missing. */
  public void requireSecrets() {
    headers.values().forEach(Secret::reveal);
    if (scheme instanceof Basic basic) {
      basic.password().reveal();
    } else if (scheme instanceof Bearer bearer) {
      bearer.token().reveal();
    } else if (scheme instanceof OauthClient client && client.secret() != null) {
      client.secret().reveal();
    }
    if (proxy != null && proxy.password() != null) {
      proxy.password().reveal();
    }
    if (tls.certificate() != null || tls.trust() != null) {
      tls.context();
    }
  }

  private static Scheme scheme(YamlValue auth, ClientTls tls, Path folder) {
    if (!auth.present()) {
      return new Open();
    }
    String type = auth.get("type").text();
    return switch (type.toLowerCase(Locale.ROOT)) {
      case "basic" ->
          new Basic(
              auth.only("type", "user", "password").get("user").text(),
              Secret.read(auth.get("password"), folder));
      case "bearer" -> new Bearer(Secret.read(auth.only("type", "token").get("token"), folder));
      case "key" ->
          new SshKey(
              auth.only("type", "user", "key", "password").get("user").text(),
              folder.resolve(auth.get("key").text()),
              auth.get("password").optional(secret -> Secret.read(secret, folder)).orElse(null));
      case "oauth2" -> oauthClient(auth, tls, folder);
      default ->
          throw auth.get("type")
              .refuse("yaml.not-choice", "type", type, "basic, bearer, oauth2, key");
    };
  }

  private static OauthClient oauthClient(YamlValue auth, ClientTls tls, Path folder) {
    auth.only(
        "type",
        "token-url",
        "client-id",
        "client-secret",
        "scope",
        "audience",
        "resource",
        "secret-in-body");
    Map<String, String> parameters = new LinkedHashMap<>();
    Stream.of("audience", "resource")
        .filter(name -> auth.get(name).present())
        .forEach(name -> parameters.put(name, auth.get(name).text()));
    YamlValue secret = auth.get("client-secret");
    return new OauthClient(
        auth.get("token-url").url(),
        auth.get("client-id").text(),
        secret.present() || tls.certificate() == null ? Secret.read(secret, folder) : null,
        auth.get("scope").text(""),
        parameters,
        auth.get("secret-in-body").flag(false));
  }
}
