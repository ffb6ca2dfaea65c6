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

/** One lorry or container for one customer. Each of its pallets names it. */
@Entity
public class Shipment extends TrackedRow {
  /** The fact in which its leaving keeps what its documents say of each pallet. */
  public static final String LINES = "lines";

  /** Only an open one can be changed, but for its reference. */
  public enum State implements Keyed {
    OPEN,
    SHIPPED,
    CANCELLED
  }

  @Id public String id;
  public String customer;

  /** The plant's own, such as its delivery note's number. */
  public @Nullable String reference;

  @Enumerated(EnumType.STRING)
  public State state;

  public Instant createdAt;
  public @Nullable Instant shippedAt;

  public Shipment() {}

  /** The text of its barcode. */
  public static String label(String id) {
    return "SHIP/" + id;
  }

  public void requireOpen() {
    if (state != State.OPEN) {
      throw new Refusal("ship.ended", id, state.key());
    }
  }

  @Override
  protected Entry.Subject subject() {
    return Entry.Subject.SHIPMENT;
  }

  @Override
  protected String subjectId() {
    return id;
  }

  @Override
  protected void columns(Map<String, @Nullable Object> row) {
    row.put("id", id);
    row.put("customer", customer);
    row.put("reference", reference);
    row.put("state", state.name());
    row.put("created_at", createdAt);
    row.put("shipped_at", shippedAt);
  }
}
