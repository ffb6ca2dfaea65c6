package org.panelline.trace;

import java.util.Optional;
import org.panelline.store.Sql;

/**
 * The plant's own serials. One stands for its unit until a void, or a job of another product, and
 * is never used again.
 */
public final class ProductSerials {
  /** The fact that gives a unit its serial, and the one that takes it away. */
  public static final String FACT = "productSerial";

  public static final String FORMER = "formerSerial";

  private ProductSerials() {}

  /** The unit that carries it now. */
  public static Optional<String> carrier(Sql sql, String serial) {
    return sql.first(
        "select serial from unit where product_serial = upper(?)", row -> row.getString(1), serial);
  }

  /** The unit that has or had it. */
  public static Optional<String> givenTo(Sql sql, String serial) {
    return sql.first(
        "select serial from unit_lot where lot = ?", row -> row.getString(1), tag(serial));
  }

  /** No label's field has a name like this. */
  static String tag(String serial) {
    return Tags.of("product-serial", serial);
  }
}
