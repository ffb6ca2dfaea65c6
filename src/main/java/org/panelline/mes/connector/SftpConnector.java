package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.jcraft.jsch.ChannelSftp;
import com.jcraft.jsch.SftpATTRS;
import com.jcraft.jsch.SftpException;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.panelline.base.Fault;
import org.panelline.files.DroppedFiles;
import org.panelline.plant.Connector;
import org.panelline.plant.Operation;

/**
 * Takes job files from a folder on a server, and puts messages into another. The server's key must
 * be known.
 */
@Singleton
@Named("sftpConnector")
public class SftpConnector implements ConnectorSteps {
  /** One byte more is read, so that a larger file is refused as too large. */
  private static final int LARGEST = 10 << 20;

  private final Clients<ChannelSftp> readers = new Clients<>(SftpSessions::close);
  private final Clients<ChannelSftp> writers = new Clients<>(SftpSessions::close);

  /** By connector and name: what a file's size and time were, and since when. */
  private final Map<String, Map<String, Seen>> seen = new ConcurrentHashMap<>();

  private record Seen(long size, int changed, long since) {}

  /**
   * The body becomes the oldest file, once it is whole. No later one overtakes it, since it may
   * change what that says.
   */
  public void receive(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    readers.dropUnless(visit, ChannelSftp::isConnected);
    exchange.setRouteStop(
        !readers.use(
            visit,
            SftpSessions::open,
            server -> {
              Map<String, Seen> before = seen.getOrDefault(visit.connector().name(), Map.of());
              Map<String, Seen> now = new HashMap<>();
              for (ChannelSftp.LsEntry file : server.ls(quoted(visit.target()))) {
                SftpATTRS facts = file.getAttrs();
                Seen earlier = before.get(file.getFilename());
                if (facts.isReg() && file.getFilename().matches(DroppedFiles.NAMES)) {
                  now.put(
                      file.getFilename(),
                      earlier != null
                              && earlier.size == facts.getSize()
                              && earlier.changed == facts.getMTime()
                          ? earlier
                          : new Seen(facts.getSize(), facts.getMTime(), System.nanoTime()));
                }
              }
              seen.put(visit.connector().name(), now);
              return takeOldest(visit, server, now);
            }));
  }

  /** Leaves the answer in "answers", and moves the file to "done" or "refused". */
  public void acknowledge(Exchange exchange) {
    Visit visit = Visit.of(exchange).afresh();
    DroppedFiles.Filed filed = exchange.getProperty("filed", DroppedFiles.Filed.class);
    String name = visit.property(Visit.SOURCE);
    readers.use(
        visit,
        SftpSessions::open,
        server -> {
          write(
              server,
              folder(server, visit.target() + "/answers"),
              name + filed.extension(),
              filed.answer().getBytes(UTF_8));
          String kept =
              folder(server, visit.target() + (filed.refused() ? "/refused" : "/done")) + "/";
          String free = name;
          for (int copy = 2; exists(server, kept + free); copy++) {
            free = copy + "-" + name;
          }
          server.rename(quoted(visit.target() + "/" + name), quoted(kept + free));
          for (String mark : marks(visit, name)) {
            if (exists(server, visit.target() + "/" + mark)) {
              server.rm(quoted(visit.target() + "/" + mark));
            }
          }
          return name;
        });
  }

  public void send(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    writers.dropUnless(visit, ChannelSftp::isConnected);
    writers.use(
        visit,
        SftpSessions::open,
        server -> write(server, visit.target(), visit.property("fileName"), visit.bytes()));
  }

  @Override
  public void check(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    exchange
        .getMessage()
        .setBody(
            writers.use(
                visit,
                SftpSessions::open,
                server -> {
                  for (Operation operation :
                      Stream.concat(
                              Stream.ofNullable(visit.connector().jobs()),
                              visit.connector().results().values().stream())
                          .distinct()
                          .toList()) {
                    String folder = operation.target().replaceFirst("[^/]*\\{type}.*", ".");
                    String trial = quoted(folder + "/.doctor.tmp");
                    try {
                      server.put(InputStream.nullInputStream(), trial);
                      server.rm(trial);
                    } catch (SftpException e) {
                      throw new Fault("mes.folder", folder, e.getMessage()).because(e);
                    }
                  }
                  return "its key is the known one, and its folders can be written to";
                }));
  }

  @Override
  public void leave(Connector connector) {
    readers.drop(connector.name());
  }

  @Override
  @PreDestroy
  public void close() {
    readers.close();
    writers.close();
  }

  private static boolean takeOldest(Visit visit, ChannelSftp server, Map<String, Seen> files)
      throws SftpException, IOException {
    String suffix = visit.connector().option("done-suffix", "");
    Duration settle =
        Duration.ofSeconds(Long.parseLong(visit.connector().option("settle-seconds", "5")));
    List<Map.Entry<String, Seen>> waiting =
        files.entrySet().stream()
            .filter(
                file ->
                    suffix.isEmpty()
                        || (!file.getKey().endsWith(suffix)
                            && marks(visit, file.getKey()).stream().anyMatch(files::containsKey)))
            .sorted(
                Comparator.<Map.Entry<String, Seen>>comparingInt(file -> file.getValue().changed)
                    .thenComparing(Map.Entry::getKey))
            .toList();
    SftpException unreadable = null;
    for (Map.Entry<String, Seen> file : waiting) {
      Duration steady = Duration.ofNanos(System.nanoTime() - file.getValue().since);
      if (suffix.isEmpty() && steady.compareTo(settle) < 0) {
        break;
      }
      try (InputStream in = server.get(quoted(visit.target() + "/" + file.getKey()))) {
        byte[] bytes = in.readNBytes(LARGEST + 1);
        visit.received(file.getKey(), bytes);
        visit
            .exchange()
            .setProperty(
                "mayGrow",
                suffix.isEmpty() && steady.compareTo(settle.multipliedBy(DroppedFiles.DOUBT)) < 0);
        return bytes.length > LARGEST || bytes.length == file.getValue().size;
      } catch (SftpException e) {
        // A file that is not ours to read blocks no other.
        unreadable = new SftpException(e.id, file.getKey() + ": " + e.getMessage());
      }
    }
    if (unreadable != null) {
      throw unreadable;
    }
    return false;
  }

  private static List<String> marks(Visit visit, String name) {
    String suffix = visit.connector().option("done-suffix", "");
    return suffix.isEmpty()
        ? List.of()
        : List.of(name + suffix, name.replaceFirst("\\.[^.]*$", "") + suffix);
  }

  /** A repeat takes the place of its first copy. Not every server renames over a file. */
  private static String write(ChannelSftp server, String folder, String name, byte[] bytes)
      throws SftpException {
    String hidden = quoted(folder + "/." + name + ".part");
    server.put(new ByteArrayInputStream(bytes), hidden);
    try {
      server.rename(hidden, quoted(folder + "/" + name));
    } catch (SftpException e) {
      if (!exists(server, folder + "/" + name)) {
        throw e;
      }
      server.rm(quoted(folder + "/" + name));
      server.rename(hidden, quoted(folder + "/" + name));
    }
    return name;
  }

  private static String folder(ChannelSftp server, String path) throws SftpException {
    if (!exists(server, path)) {
      server.mkdir(path);
    }
    return path;
  }

  private static boolean exists(ChannelSftp server, String path) throws SftpException {
    try {
      return server.stat(quoted(path)) != null;
    } catch (SftpException e) {
      if (e.id != ChannelSftp.SSH_FX_NO_SUCH_FILE) {
        throw e;
      }
      return false;
    }
  }

  /** The client would take these signs in a name for wildcards. */
  private static String quoted(String path) {
    return path.replaceAll("[\\\\*?]", "\\\\$0");
  }
}
