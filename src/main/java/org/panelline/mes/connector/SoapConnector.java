package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Xml;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.Wording;

/** Gives the plant's envelope its headers, and finds the answer in the reply. */
@Singleton
@Named("soapConnector")
public class SoapConnector implements ConnectorSteps {
  private static final String VERSION_1_2 = "http://www.w3.org/2003/05/soap-envelope";

  /** The envelope's namespace tells the version, and so where the action goes. */
  public void headers(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    String action = '"' + visit.operation().target() + '"';
    if (Xml.parse("The envelope", new String(visit.bytes(), UTF_8))
        .namespace()
        .equals(VERSION_1_2)) {
      exchange
          .getMessage()
          .setHeader(
              Exchange.CONTENT_TYPE, "application/soap+xml; charset=UTF-8; action=" + action);
    } else {
      exchange.getMessage().setHeader(Exchange.CONTENT_TYPE, "text/xml; charset=UTF-8");
      exchange.getMessage().setHeader("SOAPAction", action);
    }
  }

  /**
   * The body becomes what lies at the path: a text, or the texts of a list. A fault stays as it is.
   */
  public void answer(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    body(visit)
        .filter(any -> !visit.operation().answer().isEmpty())
        .ifPresent(
            body -> {
              List<Xml> found = at(body, visit.operation().answer());
              if (found.isEmpty()) {
                visit.reject(
                    Message.of(
                            "mes.no-path", visit.operation().answer(), Wording.quoted(body.text()))
                        .text());
                return;
              }
              JsonNode answer =
                  found.size() == 1
                      ? found.get(0).tree()
                      : JsonNodeFactory.instance
                          .arrayNode()
                          .addAll(found.stream().map(Xml::tree).toList());
              exchange
                  .getMessage()
                  .setBody(
                      (answer.isTextual() ? answer.asText() : answer.toString()).getBytes(UTF_8));
              exchange.setProperty(Transport.OUTCOME, Reply.ANSWER);
            });
  }

  /**
   * The body becomes a job file: the document or the records at the path. With no path it is the
   * reply.
   */
  public void jobs(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    body(visit)
        .filter(
            body ->
                !visit.operation().answer().isEmpty()
                    && body.find("ProductionSchedule", "OperationsSchedule").isEmpty())
        .ifPresent(
            body -> {
              List<Xml> found = at(body, visit.operation().answer());
              // An empty list has no element, but a misspelt path must not pass for one.
              if (found.isEmpty()
                  && body.all()
                      .anyMatch(
                          element ->
                              element.children().stream()
                                      .filter(
                                          child ->
                                              child.children().isEmpty() && !child.text().isEmpty())
                                      .count()
                                  > 2)) {
                throw new Fault(
                    "mes.no-path", visit.operation().answer(), Wording.quoted(body.text()));
              }
              boolean document = found.size() == 1 && found.get(0).tree().isTextual();
              exchange
                  .getMessage()
                  .setBody(
                      (document
                              ? found.get(0).text()
                              : JsonNodeFactory.instance
                                  .arrayNode()
                                  .addAll(found.stream().map(Xml::tree).toList())
                                  .toString())
                          .getBytes(UTF_8));
            });
  }

  /** Empty unless the reply is an envelope without a fault. */
  private static Optional<Xml> body(Visit visit) {
    byte[] bytes = visit.bytes();
    try {
      Xml envelope =
          Xml.parse(
              "The reply",
              InputFiles.readings(
                      bytes,
                      Xml.declared(bytes)
                          .orElse(Document.codePage(visit.call().replyHeader("content-type"))))
                  .get(0));
      return envelope.children("Body").stream()
          .filter(body -> envelope.is("Envelope") && body.children("Fault").isEmpty())
          .findFirst()
          .filter(
              any ->
                  visit
                              .exchange()
                              .getMessage()
                              .getHeader(Exchange.HTTP_RESPONSE_CODE, 0, Integer.class)
                          / 100
                      == 2);
    } catch (Refusal noXml) {
      return Optional.empty();
    }
  }

  /** Each name of the path may lie at any depth below the one before. */
  private static List<Xml> at(Xml body, String path) {
    List<Xml> found = List.of(body);
    for (String name :
        path.replaceAll("\\w+:|^/+(\\w+:)?Envelope/(\\w+:)?Body", "").split("[./]+", -1)) {
      found =
          name.isEmpty()
              ? found
              : found.stream()
                  .flatMap(outer -> outer.children().stream())
                  .flatMap(child -> child.find(name).stream())
                  .toList();
    }
    return found;
  }
}
