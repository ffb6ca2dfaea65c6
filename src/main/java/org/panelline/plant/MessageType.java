package org.panelline.plant;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.panelline.base.Keyed;
import org.panelline.files.YamlValue;

/** What a message tells of. */
public enum MessageType implements Keyed {
  JOB_STARTED,
  UNIT_RESULT,
  CARTON_CLOSED,
  LOAD_CLOSED,
  LOAD_SHIPPED,
  /** A unit was put on hold, or released. */
  HOLD,
  /** Something was unpacked, or packed again. */
  CORRECTION,
  JOB_COMPLETED,
  /** Which of the polled jobs were taken, and why any were not. */
  JOB_ANSWER,
  /** A unit was identified, passed or failed a step, or was packed. */
  STEP_RESULT;

  /** Those that a receiver gets unless "send" names others. No later type is added here. */
  static final Set<MessageType> USUAL = Set.copyOf(EnumSet.range(JOB_STARTED, JOB_ANSWER));

  static Set<MessageType> read(YamlValue send, Set<MessageType> otherwise) {
    return send.present()
        ? send.items().stream()
            .map(type -> type.choice(MessageType.class))
            .collect(Collectors.toSet())
        : otherwise;
  }
}
