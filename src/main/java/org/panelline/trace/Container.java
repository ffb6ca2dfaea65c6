package org.panelline.trace;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Refusal;

/** A carton of panels, a pallet of cartons, or a load of pallets. */
@Entity
@org.hibernate.annotations.DynamicUpdate
public class Container extends TrackedRow {
  /** Each kind holds the one before it. */
  public enum Kind implements Keyed {
    CARTON,
    PALLET,
    LOAD
  }

  @Id public String id;

  @Enumerated(EnumType.STRING)
  public Kind kind;

  public String jobId;

  /** Where it is filled. Empty for an open carton that was set aside. */
  public String station;

  public @Nullable String parentId;

  /** How many panels, cartons or pallets it takes, and how many it has. */
  public int places;

  public int filled;
  public int panels;
  public @Nullable Instant closedAt;

  /** Closed with fewer panels than the spec's count. */
  public boolean remainder;

  /** A pallet's GS1 number, where the plant has a prefix. */
  public @Nullable String sscc;

  /** The number that it came with, which is a second name for it. */
  public @Nullable String prePrinted;

  /** The shipment that lists a pallet, and when it was scanned aboard. */
  public @Nullable String shipmentId;

  public @Nullable Instant aboardAt;
  public @Nullable Instant shippedAt;

  public Container() {}

  public boolean aside() {
    return station.isEmpty();
  }

  public boolean closed() {
    return closedAt != null;
  }

  public long number() {
    return Long.parseLong(id.substring(2));
  }

  /** The text of a closed carton's barcode. */
  public String label(String model) {
    return id + "/" + model + "/" + panels;
  }

  public void requireUnlisted() {
    if (shipmentId != null) {
      throw new Refusal("ship.listed", id, shipmentId);
    }
  }

  public void requireHere() {
    if (shippedAt != null) {
      throw new Refusal("ship.gone", id);
    }
  }

  @Override
  protected Entry.Subject subject() {
    return Entry.Subject.CONTAINER;
  }

  @Override
  protected String subjectId() {
    return id;
  }

  @Override
  protected void columns(Map<String, @Nullable Object> row) {
    row.put("kind", kind.name());
    row.put("job_id", jobId);
    row.put("parent_id", parentId);
    row.put("places", places);
    row.put("closed_at", closedAt);
    row.put("remainder", remainder);
    row.put("sscc", sscc);
    row.put("shipped_at", shippedAt);
    row.put("pre_printed", prePrinted);
    row.put("shipment_id", shipmentId);
    row.put("aboard_at", aboardAt);
  }
}
