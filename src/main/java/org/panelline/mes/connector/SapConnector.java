package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.files.Digests;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.Connector;

/**
 * Confirms yield and scrap through API_PROD_ORDER_CONFIRMATION_2_SRV. A confirmation's text has its
 * unit and its message, by which it is found again.
 */
@Singleton
@Named("sapConnector")
public class SapConnector implements ConnectorSteps {
  private static final String SERVICE = "/API_PROD_ORDER_CONFIRMATION_2_SRV/";
  private static final String BOOKING = "panelline.booking";
  private static final String TOKEN = "X-CSRF-Token";

  /** A confirmation's text has 40 characters. */
  private static final int UNIT_LENGTH = 24;

  private static final int MESSAGE_LENGTH = 15;

  /** By message, until when a booking that had no answer may still be under way in SAP. */
  private final Map<String, Long> unanswered = new ConcurrentHashMap<>();

  /** {@code cancels} is the confirmation to cancel, once it is found. */
  private record Booking(
      String order, String unit, String message, int good, int scrap, @Nullable JsonNode cancels) {
    String text() {
      return unit + " " + message;
    }
  }

  /** Whether the message changes a quantity. A failure does not, since the unit may yet pass. */
  public boolean books(Exchange exchange) {
    Map<String, Object> values = Visit.of(exchange).values();
    String serial = String.valueOf(values.get("serial")).toUpperCase(Locale.ROOT);
    Booking booking =
        new Booking(
            String.valueOf(values.get("job")),
            serial.length() <= UNIT_LENGTH
                ? serial
                : Digests.hex(serial).substring(0, UNIT_LENGTH).toUpperCase(Locale.ROOT),
            Digests.hex(String.valueOf(values.get("messageId")))
                .substring(0, MESSAGE_LENGTH)
                .toUpperCase(Locale.ROOT),
            values.get("produced") instanceof Integer produced ? produced : 0,
            "scrapped".equals(values.get("outcome")) ? 1 : 0,
            null);
    exchange.setProperty(BOOKING, booking);
    boolean books = booking.good != 0 || booking.scrap != 0;
    if (!books) {
      exchange.getMessage().setBody(Message.of("mes.nothing-to-book").text());
    }
    return books;
  }

  /** A request for the unit's confirmations in its order. */
  public void lookUp(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    Booking booking = exchange.getProperty(BOOKING, Booking.class);
    Long until = unanswered.get(booking.message);
    if (until != null && System.nanoTime() - until < 0) {
      throw new Fault("mes.may-be-booking");
    }
    unanswered.remove(booking.message);
    request(
        visit,
        "GET",
        "ProdnOrdConf2",
        Map.of(
            "$filter",
            "OrderID eq "
                + SapOrders.literal(booking.order)
                + " and startswith(ConfirmationText,"
                + SapOrders.literal(booking.unit)
                + ")",
            "$select",
            "ConfirmationGroup,ConfirmationCount,ConfirmationText,ConfirmationYieldQuantity,IsReversed,IsReversal"),
        null);
    exchange.getMessage().setHeader(TOKEN, "Fetch");
  }

  /** Reads that list. Without it nothing is booked, and the message is tried again. */
  public boolean stillDue(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    Booking booking = exchange.getProperty(BOOKING, Booking.class);
    String reply = InputFiles.text(visit.bytes());
    int status = exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, 0, Integer.class);
    JsonNode list =
        status == 200 && Json.isObject(reply)
            ? Json.tree(reply).at("/d/results")
            : MissingNode.getInstance();
    if (!list.isArray()) {
      throw new Fault("mes.no-confirmations", status, Wording.quoted(reply));
    }
    List<JsonNode> booked =
        list.valueStream()
            .filter(
                each ->
                    each.path("ConfirmationText")
                        .asText()
                        .toUpperCase(Locale.ROOT)
                        .startsWith(booking.unit + " "))
            .toList();
    JsonNode standing =
        booked.stream()
            .filter(
                each ->
                    each.path("ConfirmationYieldQuantity").asDouble() > 0
                        && !each.path("IsReversed").asBoolean()
                        && !each.path("IsReversal").asBoolean())
            .findFirst()
            .orElse(null);
    boolean repeat =
        booked.stream()
            .anyMatch(
                each -> each.path("ConfirmationText").asText().equalsIgnoreCase(booking.text()));
    // One unit stands once in an order's yield, also after a restore has given its message another
    // ID.
    if (repeat
        || (booking.good < 0 && standing == null)
        || (booking.good > 0 && standing != null)) {
      exchange.getMessage().removeHeader(Exchange.HTTP_RESPONSE_CODE);
      exchange.getMessage().setBody(Message.of("mes.booked-before").text());
      return false;
    }
    exchange.setProperty(
        BOOKING,
        new Booking(
            booking.order,
            booking.unit,
            booking.message,
            booking.good,
            booking.scrap,
            booking.good < 0 ? standing : null));
    return true;
  }

  /** The request that books it, with the token and the cookies of the look before. */
  public void booking(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    Connector connector = visit.connector();
    Booking booking = exchange.getProperty(BOOKING, Booking.class);
    if (booking.cancels != null) {
      request(
          visit,
          "POST",
          "CancelProdnOrdConf",
          Map.of(
              "ConfirmationGroup",
              SapOrders.literal(booking.cancels.path("ConfirmationGroup").asText()),
              "ConfirmationCount",
              SapOrders.literal(booking.cancels.path("ConfirmationCount").asText()),
              "ConfirmationText",
              SapOrders.literal(booking.text())),
          new byte[0]);
    } else {
      request(
          visit,
          "POST",
          "ProdnOrdConf2",
          Map.of(),
          Json.write(
                  new TreeMap<>(
                      Map.of(
                          "OrderID",
                          booking.order,
                          "Sequence",
                          connector.option("sequence", "0"),
                          "OrderOperation",
                          connector.option("operation", "0010"),
                          "ConfirmationYieldQuantity",
                          String.valueOf(booking.good),
                          "ConfirmationScrapQuantity",
                          String.valueOf(booking.scrap),
                          "ConfirmationUnit",
                          connector.option("unit", "PC"),
                          "IsFinalConfirmation",
                          false,
                          "ConfirmationText",
                          booking.text())))
              .getBytes(UTF_8));
    }
    exchange.getMessage().setHeader(Exchange.CONTENT_TYPE, "application/json");
    exchange.getMessage().setHeader(TOKEN, visit.call().replyHeader("x-csrf-token"));
    String cookies =
        visit
            .call()
            .replyHeader("set-cookie")
            .lines()
            .map(cookie -> cookie.split(";", 2)[0])
            .collect(joining("; "));
    if (!cookies.isEmpty()) {
      exchange.getMessage().setHeader("Cookie", cookies);
    }
    unanswered.put(booking.message, System.nanoTime() + 2 * connector.timeout().toNanos());
  }

  /**
   * A gateway's time-out is no answer: SAP may still be booking. A refusal for a lock passes by
   * itself.
   */
  public void answered(Exchange exchange) {
    int status = exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, 0, Integer.class);
    String reply = InputFiles.text(Visit.of(exchange).bytes());
    JsonNode json = Json.isObject(reply) ? Json.tree(reply) : MissingNode.getInstance();
    if (status != 502 && status != 504) {
      unanswered.remove(exchange.getProperty(BOOKING, Booking.class).message);
    }
    if (status / 100 == 2 && json.findValue("ConfirmationCount") != null) {
      exchange
          .getMessage()
          .setBody(
              Message.of(
                      "mes.booked",
                      json.findPath("ConfirmationGroup").asText(),
                      json.findPath("ConfirmationCount").asText())
                  .text());
    } else if (status / 100 == 2
        || json.at("/error/message")
            .toString()
            .matches("(?i).*(already being processed|locked by).*")) {
      throw new Fault("mes.unreachable", "HTTP " + status + ": " + Wording.quoted(reply));
    }
  }

  /** The request for one confirmation, which shows that the service is there. */
  public static String trial(Connector connector) {
    return SapOrders.address(connector, SERVICE + "ProdnOrdConf2", Map.of("$top", "1"));
  }

  private static void request(
      Visit visit, String method, String path, Map<String, String> query, byte @Nullable [] body) {
    org.apache.camel.Message request = visit.exchange().getMessage();
    request.removeHeaders("*");
    request.setBody(body);
    request.setHeader(Exchange.HTTP_METHOD, method);
    request.setHeader(
        Exchange.HTTP_URI, SapOrders.address(visit.connector(), SERVICE + path, query));
    request.setHeader("Accept", "application/json");
  }
}
