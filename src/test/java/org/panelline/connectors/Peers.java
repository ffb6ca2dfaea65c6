package org.panelline.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.Program;
import org.panelline.SelfSigned;

/**
 * Sets up the servers of a plant. Each takes the user "line" with the password "secret", over TLS
 * where it has that.
 */
final class Peers implements AutoCloseable {
  static final String SIGN_IN = "auth: {type: basic, user: line, password: secret}";
  static final String TLS = "tls: {trust: cert.pem, certificate: cert.pem, key: key.pem}";
  static final String USER = System.getProperty("user.name");
  private static final Path SOURCES = Path.of("src/test/resources/connectors").toAbsolutePath();
  private static final Path PACKAGES = Path.of("target/connectors-npm").toAbsolutePath();

  private final Path folder;
  private final List<Peer> all = new ArrayList<>();

  Peers(Path folder) throws Exception {
    this.folder = folder;
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    SelfSigned.write(folder);
  }

  void start() throws Exception {
    for (Peer peer : all) {
      peer.launch();
    }
    for (Peer peer : all) {
      peer.awaitPort();
    }
  }

  @Override
  public void close() {
    all.parallelStream().forEach(Peer::close);
  }

  Peer mariadb() throws Exception {
    int port = Program.freePort();
    write(
        "init.sql",
        """
        create database if not exists mes;
        create user if not exists line@'127.0.0.1' identified by 'secret' require x509;
        create user if not exists test@'127.0.0.1' identified by 'secret';
        grant all on *.* to line@'127.0.0.1', test@'127.0.0.1';
        """);
    String options =
        " --no-defaults --datadir=@/maria --innodb-log-file-size=8M"
            + " --innodb-flush-log-at-trx-commit=0 --user="
            + USER;
    run("mariadb-install-db" + options);
    return add(
        port,
        words(
            "/usr/sbin/mariadbd"
                + options
                + " --bind-address=127.0.0.1 --skip-name-resolve --socket=@/maria.sock"
                + " --init-file=@/init.sql --ssl-ca=@/cert.pem --ssl-cert=@/cert.pem"
                + " --ssl-key=@/key.pem --port="
                + port));
  }

  /** It does not run as root. */
  Peer postgres() throws Exception {
    int port = Program.freePort();
    Files.setPosixFilePermissions(
        Files.createDirectory(folder.resolve("pg")), PosixFilePermissions.fromString("rwxrwxrwx"));
    String as = USER.equals("root") ? "setpriv --reuid=nobody --regid=nogroup --clear-groups " : "";
    String bin = as + "/usr/lib/postgresql/" + new File("/usr/lib/postgresql").list()[0] + "/bin/";
    write("password.txt", "secret");
    run(
        bin
            + "initdb -D pg/data -U line -E UTF8 --no-locale --no-sync -A scram-sha-256"
            + " --pwfile=password.txt");
    run(as + "install -m 600 key.pem pg/key.pem");
    return add(
        port,
        words(
            bin
                + "postgres -D pg/data -F -h 127.0.0.1 -k @/pg -l --ssl_cert_file=@/cert.pem"
                + " --ssl_key_file=@/pg/key.pem --ssl_ca_file=@/cert.pem -p "
                + port));
  }

  /** It takes the key in "line-key", for the user who runs the tests. */
  Peer sshd() throws Exception {
    int port = Program.freePort();
    for (String key : List.of("host-key", "line-key")) {
      Peer.run(folder, List.of("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key));
    }
    if (USER.equals("root")) {
      Files.createDirectories(Path.of("/run/sshd"));
    }
    Files.createDirectories(folder.resolve("sftp/orders"));
    Files.createDirectories(folder.resolve("sftp/results"));
    write(
        "sshd.conf",
        """
        ListenAddress 127.0.0.1:%d
        HostKey %2$s/host-key
        AuthorizedKeysFile %2$s/line-key.pub
        PidFile none
        StrictModes no
        PasswordAuthentication no
        KbdInteractiveAuthentication no
        DisableForwarding yes
        Subsystem sftp internal-sftp
        ForceCommand internal-sftp -d %2$s/sftp
        """
            .formatted(port, folder));
    return add(port, words("/usr/sbin/sshd -D -e -f @/sshd.conf"));
  }

  String hostKey() throws Exception {
    return run("ssh-keygen -l -f host-key.pub").split(" ")[1];
  }

  Peer mosquitto() throws Exception {
    int port = Program.freePort();
    run("mosquitto_passwd -c -b mosquitto.users line secret");
    write(
        "mosquitto.conf",
        """
        user %s
        listener %d 127.0.0.1
        password_file mosquitto.users
        cafile cert.pem
        certfile cert.pem
        keyfile key.pem
        require_certificate true
        persistence true
        persistence_location %s/
        max_queued_messages 0
        """
            .formatted(USER, port, folder));
    return add(port, words("/usr/sbin/mosquitto -c mosquitto.conf"));
  }

  /** Mosquitto's own client: {@code tool} is "pub" or "sub". */
  String mqtt(Peer broker, String tool, String more) throws Exception {
    return run(client(broker, tool, more));
  }

  /** From now on the broker keeps what is published under "results". */
  void listen(Peer broker) throws Exception {
    mqtt(broker, "sub", "-c -i erp -t results/# -E");
  }

  /** The client's only way to end is a time-out, which it reports as an error. */
  List<String> heard(Peer broker) throws Exception {
    return Peer.run(
            folder,
            List.of(
                "sh", "-c", client(broker, "sub", "-c -i erp -t 'results/#' -F %x -W 4 || true")))
        .lines()
        .map(hex -> new String(HexFormat.of().parseHex(hex), UTF_8))
        .toList();
  }

  private static String client(Peer broker, String tool, String more) {
    return "mosquitto_%s -h 127.0.0.1 -p %d -u line -P secret --cafile cert.pem --cert cert.pem --key key.pem -q 1 %s"
        .formatted(tool, broker.port, more);
  }

  Peer kafka() throws Exception {
    int port = Program.freePort();
    write(
        "kafka.properties",
        """
        process.roles=broker,controller
        node.id=1
        controller.quorum.voters=1@127.0.0.1:%2$d
        listeners=LINE://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d,OWN://127.0.0.1:%3$d
        listener.security.protocol.map=LINE:SASL_SSL,CONTROLLER:PLAINTEXT,OWN:PLAINTEXT
        controller.listener.names=CONTROLLER
        inter.broker.listener.name=OWN
        listener.name.line.sasl.enabled.mechanisms=PLAIN
        listener.name.line.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_line="secret";
        listener.name.line.ssl.client.auth=required
        ssl.keystore.location=store.p12
        ssl.keystore.password=secret
        ssl.truststore.type=PEM
        ssl.truststore.location=cert.pem
        log.dirs=kafka
        num.partitions=3
        auto.create.topics.enable=false
        offsets.topic.replication.factor=1
        offsets.topic.num.partitions=1
        group.initial.rebalance.delay.ms=0
        """
            .formatted(port, Program.freePort(), Program.freePort()));
    Peer.run(
        folder,
        java("kafka.tools.StorageTool format -c kafka.properties -t AAAAAAAAAAAAAAAAAAAAAg"));
    return add(port, java("kafka.Kafka kafka.properties"));
  }

  /** One of the scripts beside package.json. */
  Peer node(String script, String more) throws Exception {
    installNodePackages();
    int port = Program.freePort();
    return add(port, words("node " + script + " " + port + " " + more));
  }

  /** Puts the packages and the scripts that use them into the folder. */
  void installNodePackages() throws Exception {
    Files.createDirectories(PACKAGES);
    try (FileChannel lock =
            FileChannel.open(
                PACKAGES.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        FileLock held = lock.lock();
        Stream<Path> files = Files.list(SOURCES)) {
      Files.copy(
          SOURCES.resolve("package.json"),
          PACKAGES.resolve("package.json"),
          StandardCopyOption.REPLACE_EXISTING);
      if (!Files.exists(folder.resolve("node_modules"))) {
        Peer.run(PACKAGES, words("npm install --no-audit --no-fund --prefer-offline"));
        Files.createSymbolicLink(folder.resolve("node_modules"), PACKAGES.resolve("node_modules"));
        for (Path file : files.toList()) {
          Files.copy(file, folder.resolve(file.getFileName()));
        }
      }
    }
  }

  void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private List<String> java(String main) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty(
                    "surefire.test.class.path", System.getProperty("java.class.path"))),
            words(main).stream())
        .toList();
  }

  private String run(String command) throws Exception {
    return Peer.run(folder, words(command));
  }

  /** "@/" stands for the folder. */
  private List<String> words(String command) {
    return Stream.of(command.split(" ")).map(word -> word.replace("@/", folder + "/")).toList();
  }

  private Peer add(int port, List<String> command) {
    all.add(new Peer(folder, port, command));
    return all.get(all.size() - 1);
  }
}
