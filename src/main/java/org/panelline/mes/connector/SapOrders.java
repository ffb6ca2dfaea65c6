package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.panelline.plant.Connector;

/** The addresses of SAP's production orders, in API_PRODUCTION_ORDER_2_SRV. */
public final class SapOrders {
  private static final String ORDERS = "/API_PRODUCTION_ORDER_2_SRV/A_ProductionOrder_2";
  private static final int IN_ONE_REQUEST = 20;

  /** Those that the profile sap-odata reads. */
  private static final String FIELDS =
      "ManufacturingOrder,Material,ProductionPlant,TotalQuantity,ProductionUnit,MfgOrderPlannedEndDate,CustomerName,"
          + "OrderIsReleased,OrderIsLocked,OrderIsConfirmed,OrderIsDelivered,OrderIsTechnicallyCompleted,OrderIsClosed,OrderIsDeleted,OrderIsMarkedForDeletion";

  private SapOrders() {}

  public static URI released(Connector connector, List<String> plants) {
    String own = requireNonNull(connector.jobs()).target();
    return orders(
        connector,
        "OrderIsReleased eq 'X' and OrderIsDelivered eq '' and OrderIsMarkedForDeletion eq ''"
            + (plants.isEmpty() ? "" : " and (" + anyOf("ProductionPlant", plants) + ")")
            + (own.isEmpty() ? "" : " and (" + own + ")"));
  }

  /**
   * An order that is closed or deleted leaves the list of released ones, so it must be asked for by
   * its number.
   */
  public static List<URI> named(Connector connector, List<String> ids) {
    List<String> possible = ids.stream().filter(id -> id.length() <= 12).toList();
    return IntStream.iterate(0, from -> from < possible.size(), from -> from + IN_ONE_REQUEST)
        .mapToObj(
            from ->
                orders(
                    connector,
                    anyOf(
                        "ManufacturingOrder",
                        possible.subList(from, Math.min(possible.size(), from + IN_ONE_REQUEST)))))
        .toList();
  }

  static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  static String address(Connector connector, String path, Map<String, String> query) {
    Map<String, String> all = new TreeMap<>(query);
    Optional.ofNullable(connector.options().get("client"))
        .ifPresent(client -> all.put("sap-client", client));
    return connector.url()
        + path
        + (all.isEmpty() ? "" : "?")
        + all.entrySet().stream()
            .map(
                each ->
                    each.getKey()
                        + "="
                        + URLEncoder.encode(each.getValue(), UTF_8).replace("+", "%20"))
            .collect(joining("&"));
  }

  private static URI orders(Connector connector, String filter) {
    return URI.create(
        address(
            connector, ORDERS, Map.of("$filter", filter, "$select", FIELDS, "$format", "json")));
  }

  private static String anyOf(String field, List<String> values) {
    return values.stream().map(value -> field + " eq " + literal(value)).collect(joining(" or "));
  }
}
