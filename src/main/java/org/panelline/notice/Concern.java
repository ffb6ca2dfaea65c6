package org.panelline.notice;

import org.panelline.base.Keyed;
import org.panelline.base.Message;

/**
 * Something that people should hear of.
 *
 * @param subject with the kind, it tells this concern from others, and stays the same while it
 *     lasts
 * @param page the path of the page that shows more
 */
public record Concern(Kind kind, String subject, Message reason, String page) {
  /** What a concern is about. */
  public enum Kind implements Keyed {
    ALERT,
    REFERENCE_FAILED,
    RACK_STOPPED,
    MESSAGE_PARKED,
    BACKLOG,
    CALIBRATION_DUE,
    BACKUP_LATE,
    TEST_NOTICE
  }

  String key() {
    return kind.key() + " " + subject;
  }
}
