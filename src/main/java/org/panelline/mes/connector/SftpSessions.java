package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.jcraft.jsch.ChannelSftp;
import com.jcraft.jsch.HostKey;
import com.jcraft.jsch.HostKeyRepository;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.ProxyHTTP;
import com.jcraft.jsch.Session;
import com.jcraft.jsch.UserInfo;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Fault;
import org.panelline.files.Digests;
import org.panelline.files.InputFiles;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.ProxySettings;

/** Signs in at an SFTP server, after checking that it has the key which the line file gives. */
final class SftpSessions {
  private static final int ALIVE_MILLIS = 15_000;

  private SftpSessions() {}

  static ChannelSftp open(Visit visit) throws JSchException {
    Connector connector = visit.connector();
    URI url = URI.create(connector.url());
    KnownKey known = new KnownKey(connector.option("host-key", ""));
    JSch client = new JSch();
    client.setHostKeyRepository(known);
    int port = url.getPort() < 0 ? 22 : url.getPort();
    Session session;
    if (connector.credentials().scheme() instanceof Credentials.SshKey key) {
      client.addIdentity(
          "line",
          InputFiles.read(key.key(), 1 << 20),
          null,
          key.password() == null ? null : key.password().reveal().getBytes(UTF_8));
      session = client.getSession(key.user(), url.getHost(), port);
    } else {
      Credentials.Basic basic = (Credentials.Basic) connector.credentials().scheme();
      session = client.getSession(basic.user(), url.getHost(), port);
      session.setPassword(basic.password().reveal().getBytes(UTF_8));
    }
    session.setConfig("StrictHostKeyChecking", "yes");
    known.algorithms().ifPresent(algorithms -> session.setConfig("server_host_key", algorithms));
    ProxySettings proxy = connector.credentials().proxy();
    if (proxy != null && proxy.serves(url.getHost())) {
      ProxyHTTP tunnel =
          new ProxyHTTP(
              proxy.url().getHost(), proxy.url().getPort() < 0 ? 80 : proxy.url().getPort());
      Optional.ofNullable(proxy.password())
          .ifPresent(password -> tunnel.setUserPasswd(proxy.user(), password.reveal()));
      session.setProxy(tunnel);
    }
    session.setDaemonThread(true);
    session.setServerAliveInterval(ALIVE_MILLIS);
    try {
      session.connect((int) visit.call().left().toMillis());
      ChannelSftp channel = (ChannelSftp) session.openChannel("sftp");
      channel.connect((int) visit.call().left().toMillis());
      return channel;
    } catch (JSchException e) {
      session.disconnect();
      if (!known.stranger.isEmpty()) {
        throw new Fault("mes.host-key", url.getHost(), known.stranger).because(e);
      }
      throw e;
    }
  }

  static boolean close(ChannelSftp channel) throws JSchException {
    channel.getSession().disconnect();
    return true;
  }

  /** Takes public keys as in known_hosts, and fingerprints as "ssh-keygen -l" prints them. */
  private static final class KnownKey implements HostKeyRepository {
    private final List<String> words;
    private volatile String stranger = "";

    KnownKey(String text) {
      words = List.of(text.split("[\\s,]+", -1));
    }

    /** A server with several keys must show the one that is known. */
    Optional<String> algorithms() {
      return words.stream()
          .filter(word -> word.matches("ssh-(rsa|ed25519|ed448)|ecdsa-sha2-\\w+"))
          .map(word -> word.equals("ssh-rsa") ? "rsa-sha2-512,rsa-sha2-256" : word)
          .reduce((one, other) -> one + "," + other);
    }

    @Override
    public int check(String host, byte[] key) {
      String whole = Base64.getEncoder().encodeToString(key);
      String fingerprint =
          "SHA256:"
              + Base64.getEncoder().withoutPadding().encodeToString(Digests.sha256().digest(key));
      stranger = words.contains(whole) || words.contains(fingerprint) ? "" : fingerprint;
      return stranger.isEmpty() ? OK : NOT_INCLUDED;
    }

    @Override
    public void add(HostKey key, UserInfo user) {
      // Only the line file makes a key known.
    }

    @Override
    public void remove(String host, String type) {
      // See add.
    }

    @Override
    public void remove(String host, String type, byte[] key) {
      // See add.
    }

    @Override
    public String getKnownHostsRepositoryID() {
      return "host-key";
    }

    @Override
    public HostKey[] getHostKey() {
      return new HostKey[0];
    }

    @Override
    public HostKey[] getHostKey(String host, String type) {
      return getHostKey();
    }
  }
}
