package org.panelline.trace;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.store.Sql;

/** The shipments on record. */
@ApplicationScoped
public class Shipments implements PanacheRepositoryBase<Shipment, String> {

  public Shipment open(String customer, @Nullable String reference, Instant at) {
    Shipment shipment = new Shipment();
    shipment.id =
        Sql.of(getEntityManager())
            .first(
                "select 'S-' || to_char(nextval('shipment_number'), 'FM00000000')",
                row -> row.getString(1))
            .orElseThrow();
    shipment.customer = customer;
    shipment.reference = reference;
    shipment.state = Shipment.State.OPEN;
    shipment.createdAt = at;
    persist(shipment);
    return shipment;
  }

  /**
   * Locks it until the transaction ends. Whoever needs a shipment and jobs locks the shipment
   * first.
   */
  public Shipment lock(String id) {
    return findByIdOptional(id.toUpperCase(Locale.ROOT), LockModeType.PESSIMISTIC_WRITE)
        .orElseThrow(() -> new Refusal("ship.unknown", Message.excerpt(id)));
  }

  /**
   * SQL for the reference that the load with this ID left under, as last corrected. "offset 0"
   * keeps the planner to the load's own records.
   */
  public static String referenceOf(String load) {
    return "(select data ->> 'reference' from (select * from history where subject_id = "
        + load
        + " offset 0) own where subject = 'CONTAINER' and kind in ('SHIPPED', 'CHANGED') order by"
        + " id desc limit 1)";
  }
}
