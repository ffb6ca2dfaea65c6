package org.panelline.job;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.panel.Freight;

/**
 * A job as the MES sent it.
 *
 * @param state absent if the sender gave none, which leaves a known job's state as it is
 * @param material the plant's own number for the model, if the sender used that
 * @param serials the only units that may join; empty if any may
 * @param schedule the B2MML schedule that it came in. Many senders number each message anew, so a
 *     new one is no change
 */
public record JobOrder(
    String id,
    String model,
    int quantity,
    Freight freight,
    @Nullable String lot,
    @Nullable LocalDate due,
    JobFormat format,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable JobState state,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String material,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String customer,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> serials,
    @JsonIgnore @Nullable String schedule,
    @JsonUnwrapped Sale sale)
    implements Instruction {

  /** The product that it names, and the customer's own order number, part number and address. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Sale(
      @Nullable String product,
      @Nullable String customerOrder,
      @Nullable String customerPart,
      @Nullable String address) {
    public static final Sale NONE = new Sale(null, null, null, null);
  }

  public JobOrder withSerials(List<String> listed) {
    return new JobOrder(
        id, model, quantity, freight, lot, due, format, state, material, customer, listed, schedule,
        sale);
  }

  public JobOrder withQuantity(int count) {
    return new JobOrder(
        id, model, count, freight, lot, due, format, state, material, customer, serials, schedule,
        sale);
  }
}
