package org.panelline.notice;

import java.time.Instant;
import java.util.UUID;
import org.panelline.base.Audience;
import org.panelline.base.Message;
import org.panelline.instrument.Instrument;
import org.panelline.plant.LineFile;

/**
 * A concern in words, as a webhook gets it and a mail is made from it.
 *
 * @param id the same if it is sent again
 * @param text the title, the reason and the link, for a chat service that shows only this
 */
public record Notice(
    String id,
    String kind,
    String subject,
    String line,
    Instant at,
    boolean emulated,
    String code,
    String title,
    String text) {
  static Notice of(Concern concern, LineFile line, Instant at) {
    Audience reader = new Audience(line.notices().language(), line.zone());
    String title =
        ((line.emulated() ? Instrument.EMULATED_MARK + " " : "")
                + reader.say(
                    Message.of(
                        "notice.title",
                        line.name(),
                        reader.title(concern.kind().key()),
                        concern.subject())))
            .replaceAll("\\p{Cc}", " ");
    String pages = line.notices().pages();
    return new Notice(
        UUID.randomUUID().toString(),
        concern.kind().key(),
        concern.subject(),
        line.name(),
        at,
        line.emulated(),
        concern.reason().code(),
        title,
        title
            + "\n\n"
            + reader.say(concern.reason())
            + (pages.isEmpty() ? "" : "\n\n" + pages + concern.page()));
  }
}
