package org.panelline.plant;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * The Camel components that route files name. Camel itself meets a missing one with a stack trace,
 * and without the file.
 */
final class NamedComponents {
  private static final Pattern ENDPOINT =
      Pattern.compile("([a-z][a-z0-9+-]*)(:.*)?", Pattern.DOTALL);
  private static final Set<String> SHORT_FORMS = Set.of("to", "toD", "to-d");

  private final Map<String, Refusal> named = new LinkedHashMap<>();
  private final Set<String> declared = new HashSet<>();
  private final Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());

  void note(Path file, Node node) {
    note(file, "", node);
  }

  void requireAll() {
    ClassLoader program = Thread.currentThread().getContextClassLoader();
    named.forEach(
        (scheme, refusal) -> {
          if (!declared.contains(scheme)
              && program.getResource("META-INF/services/org/apache/camel/component/" + scheme)
                  == null) {
            throw refusal;
          }
        });
  }

  /** A plant may make a component of its own under "beans". */
  private void note(Path file, String key, Node node) {
    if (!seen.add(node) || key.equals("parameters")) {
      return;
    } else if (node instanceof SequenceNode list) {
      list.getValue().forEach(item -> note(file, key, item));
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        String name = entry.getKeyNode() instanceof ScalarNode text ? text.getValue() : "";
        if (key.equals("beans")
            && name.equals("name")
            && entry.getValueNode() instanceof ScalarNode bean) {
          declared.add(bean.getValue());
        }
        note(file, name, entry.getValueNode());
      }
    } else if (node instanceof ScalarNode text
        && (key.equals("uri") || SHORT_FORMS.contains(key))) {
      Matcher endpoint = ENDPOINT.matcher(text.getValue());
      if (endpoint.matches() && (key.equals("uri") || endpoint.group(2) != null)) {
        named.computeIfAbsent(
            endpoint.group(1),
            scheme ->
                new Refusal(
                    "file.at",
                    file,
                    node.getStartMark().getLine() + 1,
                    Message.of("route.no-component", scheme)));
      }
    }
  }
}
