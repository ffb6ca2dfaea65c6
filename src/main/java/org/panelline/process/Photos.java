package org.panelline.process;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Map;
import org.panelline.base.Message;
import org.panelline.label.picture.Pictures;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Entry;

/** Adds photos to a unit's record. */
@Singleton
@Named("photos")
public class Photos {
  private final LineSetup setup;
  private final UnitRecords records;
  private final EntityManager entities;

  /** {@code name} is the file's. */
  public record Request(
      String serial, String name, byte[] picture, String station, String operator) {}

  Photos(LineSetup setup, UnitRecords records, EntityManager entities) {
    this.setup = setup;
    this.records = records;
    this.entities = entities;
  }

  /** The same photo again adds nothing. */
  public Answer attach(Request request) {
    Pictures.requireShowable(request.name(), request.picture());
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              List<Entry> history = records.lock(request.serial()).history();
              String digest = Attachments.keep(Sql.of(entities), request.picture());
              if (history.stream()
                  .noneMatch(
                      entry -> entry.facts().path(Attachments.FACT).asText().equals(digest))) {
                records.event(
                    request.serial(),
                    Entry.Kind.ATTACHED,
                    setup.stamp(request.station(), request.operator()),
                    Map.of(Attachments.FACT, digest, "name", Message.excerpt(request.name())));
              }
            });
    return Answer.ok(request.serial(), "visual.photo", request.serial());
  }
}
