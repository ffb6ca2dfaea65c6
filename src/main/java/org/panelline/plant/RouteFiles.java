package org.panelline.plant;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Build;
import org.panelline.files.InputFiles;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Chooses the routes that run: the packaged ones, less those that the plant has replaced. A route
 * replaces the one with its ID. Camel reads files, so one that loses a route is copied without it.
 * The copies last until this is closed.
 */
public final class RouteFiles implements AutoCloseable {
  private static final List<String> FOLDERS = List.of("line", "mes", "supervisor", "housekeeping");
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 100;
  private static final Pattern DIRECT = Pattern.compile("direct:(?://)?([^?]+).*");

  /**
   * Release 1 had a file for each of these routes, and a plant's file of that name replaces the
   * route.
   */
  private static final Set<String> RELEASE_1 =
      Set.of(
          """
          abort-slot background badge bench close-remainder decide deliver dismiss drop-folder fetch-jobs final-test
          hold http identify leave-stations make-safe packing power-on print print-labels pull-jobs rack read-feeds
          release renew-leases resend save-racks scan seal-history send-epcis send-results ship sweep-racks take-jobs
          transmit unpack vcom watch-disk watch-quality\
          """
              .split("\\s+"));

  private final List<Path> chosen = new ArrayList<>();
  private final Set<String> replaced = new HashSet<>();
  private final Set<String> ownIds;
  private final NamedComponents components = new NamedComponents();
  private final Map<String, Item> entries = new HashMap<>();
  private final Deque<Path> copies = new ArrayDeque<>();

  /** A route, or another element of a file's list, with the line where it begins, from 0. */
  private record Item(Path file, int line, Optional<String> id, Optional<String> direct) {
    Refusal refuse(String code, Object... values) {
      return new Refusal("file.at", file, line + 1, Message.of(code, values));
    }
  }

  public RouteFiles(LineFile line) {
    this(
        line.plant(),
        line.mes().connectors().stream()
            .map(connector -> connector.type().key() + ".yaml")
            .collect(Collectors.toSet()));
  }

  /** Of the packaged connectors' files, only the {@code used} ones are loaded. */
  public RouteFiles(Optional<Path> plant, Set<String> used) {
    Path packaged = Build.home().resolve("routes");
    plant
        .map(folder -> folder.resolve("routes").toAbsolutePath().normalize())
        .filter(own -> !own.equals(packaged))
        .ifPresent(
            own ->
                take(
                    Stream.concat(InputFiles.yamlIn(own).stream(), inFolders(own, name -> true))
                        .toList(),
                    own));
    // Files that lie beside the packaged folders are an installation's own, or left from release 1.
    take(InputFiles.yamlIn(packaged), packaged);
    ownIds = Set.copyOf(replaced);
    components.requireAll();
    take(inFolders(packaged, used::contains).toList(), packaged);
  }

  public List<Path> files() {
    return List.copyOf(chosen);
  }

  /** Whether the route with this ID is the plant's, and not a packaged one. */
  public boolean isOwn(String id) {
    return ownIds.contains(id);
  }

  /** The value for Camel's {@code routes-include-pattern}. */
  public String pattern() {
    return chosen.stream().map(file -> "file:" + file).collect(joining(","));
  }

  /** The name in a "direct:" endpoint. */
  public static Optional<String> directName(String uri) {
    return Optional.of(DIRECT.matcher(uri)).filter(Matcher::matches).map(found -> found.group(1));
  }

  @Override
  public void close() {
    copies.forEach(path -> path.toFile().delete());
  }

  private static Stream<Path> inFolders(Path routes, Predicate<String> connectors) {
    return Stream.concat(
        FOLDERS.stream().flatMap(name -> InputFiles.yamlIn(routes.resolve(name)).stream()),
        InputFiles.yamlIn(routes.resolve("connectors")).stream()
            .filter(file -> connectors.test(file.getFileName().toString())));
  }

  /** Adds files that all those taken before outrank. */
  private void take(List<Path> files, Path root) {
    Map<String, Item> ids = new HashMap<>();
    Set<String> names = new HashSet<>();
    for (Path file : files) {
      String name = file.getFileName().toString().replaceFirst("\\.yaml$", "");
      if (root.equals(file.getParent()) && RELEASE_1.contains(name)) {
        names.add(name);
      }
      byte[] bytes = InputFiles.read(file, MAX_BYTES);
      String[] lines = InputFiles.text(bytes).split("(?<=\n)", -1);
      List<Item> items = items(file, String.join("", lines));
      int kept = 0;
      for (int i = 0; i < items.size(); i++) {
        if (items.get(i).id.filter(replaced::contains).isPresent()) {
          Arrays.fill(
              lines,
              items.get(i).line,
              i + 1 < items.size() ? items.get(i + 1).line : lines.length,
              "\n");
        } else {
          keep(items.get(i), ids);
          kept++;
        }
      }
      byte[] text = String.join("", lines).getBytes(UTF_8);
      if (kept > 0) {
        chosen.add(Arrays.equals(text, bytes) ? file : copy(file, text));
      }
    }
    replaced.addAll(ids.keySet());
    replaced.addAll(names);
  }

  private void keep(Item item, Map<String, Item> ids) {
    Item twin = item.id.map(id -> ids.put(id, item)).orElse(null);
    if (twin != null) {
      throw item.refuse("route.id-twice", item.id.orElseThrow(), twin.file);
    }
    Item rival = item.direct.map(name -> entries.put(name, item)).orElse(null);
    if (rival != null) {
      throw rival.refuse(
          "route.entry-taken", item.direct.orElseThrow(), item.id.orElse(""), item.file);
    }
  }

  private Path copy(Path file, byte[] text) {
    try {
      copies.push(Files.createTempDirectory("panelline-routes"));
      copies.push(Files.write(copies.element().resolve(file.getFileName()), text));
      return copies.element();
    } catch (IOException e) {
      throw new Fault("store.cannot-open", System.getProperty("java.io.tmpdir"), e).because(e);
    }
  }

  /**
   * Routes nest deeper than settings, and Camel judges their content, so this reads only IDs and
   * endpoints.
   */
  private List<Item> items(Path file, String text) {
    LoaderOptions options = new LoaderOptions();
    options.setNestingDepthLimit(MAX_DEPTH);
    Node root;
    try {
      root = new Yaml(options).compose(new StringReader(text));
    } catch (YAMLException e) {
      throw e instanceof MarkedYAMLException marked
          ? new Refusal(
              "file.at",
              file,
              marked.getProblemMark().getLine() + 1,
              Message.of("yaml.broken", marked.getProblem()))
          : new Refusal("file.at", file, 1, Message.of("yaml.broken", e.getMessage()));
    }
    if (root instanceof SequenceNode list) {
      components.note(file, root);
      return list.getValue().stream()
          .map(
              item ->
                  new Item(
                      file,
                      item.getStartMark().getLine(),
                      at(item, "route", "id").or(() -> at(item, "routeConfiguration", "id")),
                      at(item, "route", "from", "uri")
                          .or(() -> at(item, "from", "uri"))
                          .flatMap(RouteFiles::directName)))
          .toList();
    }
    return root == null
        ? List.of()
        : List.of(new Item(file, 0, Optional.empty(), Optional.empty()));
  }

  private static Optional<String> at(Node node, String... path) {
    if (path.length == 0) {
      return node instanceof ScalarNode scalar ? Optional.of(scalar.getValue()) : Optional.empty();
    }
    return (node instanceof MappingNode mapping ? mapping.getValue() : List.<NodeTuple>of())
        .stream()
            .filter(entry -> at(entry.getKeyNode()).filter(path[0]::equals).isPresent())
            .findFirst()
            .flatMap(entry -> at(entry.getValueNode(), Arrays.copyOfRange(path, 1, path.length)));
  }
}
