package org.panelline.mes.jobs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.UUID;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.mes.messages.XmlText;
import org.panelline.mes.transport.Document;
import org.panelline.plant.MessageType;
import org.panelline.process.JobChanges;

/**
 * What became of each job that was sent.
 *
 * @param notes what was taken although it is in doubt, and what was left out
 */
public record Receipt(
    UUID messageId,
    MessageType type,
    Instant at,
    List<Line> jobs,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> notes) {
  /** The ID is empty where the whole file was refused, or a row has none. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Line(
      String id,
      JobChanges.Effect effect,
      @Nullable String code,
      @Nullable String message,
      @JsonIgnore String place,
      @JsonIgnore @Nullable Message reason) {
    static Line of(String id, JobChanges.Effect effect, @Nullable Message reason) {
      return of(id, "", effect, reason);
    }

    static Line of(String id, String place, JobChanges.Effect effect, @Nullable Message reason) {
      return new Line(
          id,
          effect,
          reason == null ? null : reason.causeCode(),
          reason == null ? null : reason.text(),
          place,
          reason);
    }
  }

  static Receipt of(Instant at, List<Line> jobs, JobReading reading) {
    return new Receipt(
        UUID.randomUUID(),
        MessageType.JOB_ANSWER,
        at,
        jobs,
        reading.notes().stream().map(Message::text).toList());
  }

  public List<Line> refused() {
    return jobs.stream().filter(job -> job.effect() == JobChanges.Effect.REFUSED).toList();
  }

  /** A ConfirmBOD for B2MML, and JSON for the rest. */
  public Document answering(JobFile.Origin origin) {
    return Document.of(
        origin.format().b2mml()
            ? XmlText.document("ConfirmBOD", origin.format(), xml -> confirmation(xml, origin))
            : Json.pretty(this));
  }

  private void confirmation(XmlText xml, JobFile.Origin origin) throws XMLStreamException {
    xml.open("ApplicationArea");
    xml.leaf("CreationDateTime", at.toString());
    xml.leaf("BODID", messageId.toString());
    xml.close();
    xml.open("DataArea");
    xml.open("Confirm");
    if (!origin.bodId().isEmpty()) {
      xml.open("OriginalApplicationArea");
      xml.leaf("CreationDateTime", schemaTime(origin.createdAt()));
      xml.leaf("BODID", origin.bodId());
      xml.close();
    }
    xml.open("ResponseCriteria");
    xml.open("ResponseExpression");
    xml.attribute(
        "actionCode",
        refused().isEmpty()
            ? "Accepted"
            : refused().size() == jobs.size() ? "Rejected" : "Modified");
    xml.close();
    xml.close();
    xml.close();
    for (Line job :
        jobs.isEmpty() ? List.of(Line.of("", JobChanges.Effect.UNCHANGED, null)) : jobs) {
      xml.open("BOD");
      xml.leaf("Description", (job.id().isEmpty() ? "" : job.id() + ": ") + job.effect().key());
      if (job.message() != null) {
        xml.leaf("Note", job.message() + " [" + job.code() + "]");
      }
      xml.close();
    }
    for (String note : notes) {
      xml.open("BOD");
      xml.leaf("Note", note);
      xml.close();
    }
    xml.close();
  }

  /** The schema wants a time there, whatever the sender wrote. */
  private String schemaTime(String text) {
    try {
      DateTimeFormatter.ISO_DATE_TIME.parse(text);
      return text.matches(
              "[1-9]\\d{3}-.{5}T\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-](0\\d|1[0-3]):\\d\\d)?")
          ? text
          : at.toString();
    } catch (DateTimeException e) {
      return at.toString();
    }
  }
}
