package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Refusal;
import org.panelline.files.Xml;

/** What a B2MML message's verb and actions delete. It may lie in any envelope. */
final class B2mmlVerb {
  private static final int MOST_ACTIONS = 20_000;
  private static final Pattern STEP = Pattern.compile("(?:\\w+:)?([A-Za-z*]+)\\s*(?:\\[([^]]*)])?");
  private static final Pattern ID =
      Pattern.compile("\\bID(?:/text\\(\\))?\\s*=\\s*(?:'([^']*)'|\"([^\"]*)\"|(\\d+))");

  private final boolean cancel;
  private final Aim deleting = new Aim();
  private final Aim keeping = new Aim();

  /** What the actions of one kind point at. */
  private static final class Aim {
    final Set<String> requests = new LinkedHashSet<>();
    final Set<String> schedules = new LinkedHashSet<>();
    final Set<Integer> positions = new HashSet<>();

    /** The requests of which only a part is meant. */
    final Set<String> parts = new HashSet<>();

    boolean all;

    /** One of them points at something that cannot be made out. */
    boolean unclear;

    boolean any() {
      return all
          || unclear
          || !requests.isEmpty()
          || !schedules.isEmpty()
          || !positions.isEmpty()
          || !parts.isEmpty();
    }

    boolean names(String request, int position) {
      return requests.contains(request) || positions.contains(position);
    }
  }

  B2mmlVerb(String file, Xml root) {
    List<Xml> areas = root.find("DataArea");
    List<String> verbs =
        Stream.concat(
                Stream.of(root.name()),
                areas.stream()
                    .flatMap(
                        area ->
                            Stream.concat(
                                Stream.of(
                                    String.valueOf(area.element().getParentNode().getLocalName())),
                                area.children().stream().map(Xml::name))))
            .toList();
    cancel = verbs.stream().anyMatch(name -> name.matches("(?i)Cancel.*"));
    List<Xml> actions = root.find("ActionExpression");
    if (verbs.contains("Get")) {
      throw new Refusal("jobs.not-a-schedule", file, "Get");
    } else if (actions.size() > MOST_ACTIONS) {
      throw new Refusal("jobs.too-many", file, JobFile.MAX_JOBS);
    }
    for (Xml action : actions) {
      String code = action.attribute("actionCode");
      aim(code.matches("(?i)delete.*|cancel.*") || cancel ? deleting : keeping, action.text());
    }
  }

  /**
   * @throws Refusal if an action deletes something that may or may not be this request
   */
  boolean deletes(String schedule, String request, int position) {
    boolean named = deleting.names(request, position);
    boolean among = deleting.all || deleting.schedules.contains(schedule);
    boolean keptAmong = keeping.all || keeping.schedules.contains(schedule);
    if (deleting.parts.contains(request) || (named && keeping.names(request, position))) {
      throw new Refusal("jobs.unclear-delete");
    } else if (named || keeping.names(request, position)) {
      return named;
    } else if (cancel && (!deleting.any() || deleting.unclear)) {
      return true;
    } else if (deleting.unclear
        || (among && (keptAmong || keeping.unclear))
        || (cancel && !among)) {
      throw new Refusal("jobs.unclear-delete");
    }
    return among;
  }

  /** For a schedule that lists no request. */
  boolean deletesSchedule(String id) {
    boolean whole =
        deleting.schedules.contains(id) || (id.isEmpty() && !deleting.schedules.isEmpty());
    boolean any = deleting.all || (cancel && !deleting.any());
    if (!whole
        && (deleting.unclear
            || !deleting.parts.isEmpty()
            || !deleting.positions.isEmpty()
            || (any && (id.isEmpty() || keeping.any())))) {
      throw new Refusal("jobs.unclear-delete");
    }
    return whole || any;
  }

  List<String> deletedRequests() {
    return List.copyOf(deleting.requests);
  }

  List<String> deletedSchedules() {
    return List.copyOf(deleting.schedules);
  }

  /** Reads an XPath by its steps, since senders use prefixes that they never declare. */
  private static void aim(Aim aim, String path) {
    List<String> schedules = List.of();
    List<String> requests = List.of();
    Integer position = null;
    boolean unclear = path.length() > 10_000;
    boolean deeper = false;
    for (Matcher step = STEP.matcher(unclear ? "" : path); step.find(); ) {
      String name = step.group(1);
      String condition = requireNonNullElse(step.group(2), "").strip();
      List<String> ids =
          ID.matcher(condition)
              .results()
              .map(
                  id ->
                      Stream.of(id.group(1), id.group(2), id.group(3))
                          .filter(Objects::nonNull)
                          .findFirst()
                          .orElse(""))
              .toList();
      boolean plain = ID.matcher(condition).replaceAll("").matches("(\\s|or|\\w+:|\\./)*");
      if (name.endsWith("Request") && condition.matches("\\d{1,6}")) {
        position = Integer.valueOf(condition);
      } else if (name.endsWith("Request") || name.endsWith("Schedule")) {
        unclear |= !plain && !condition.equals("1");
        requests =
            name.endsWith("Request")
                ? Stream.concat(requests.stream(), ids.stream()).toList()
                : requests;
        schedules = name.endsWith("Schedule") && !ids.isEmpty() ? ids : schedules;
      } else {
        deeper |= !name.matches("DataArea|Envelope|Body|ID|\\*") || !condition.isEmpty();
      }
    }
    if (unclear || (deeper && requests.isEmpty())) {
      aim.unclear = true;
    } else if (!requests.isEmpty()) {
      (deeper ? aim.parts : aim.requests).addAll(requests);
    } else if (position != null) {
      aim.positions.add(position);
    } else {
      aim.schedules.addAll(schedules);
      aim.all |= schedules.isEmpty();
    }
  }
}
