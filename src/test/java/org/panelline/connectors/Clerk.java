package org.panelline.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.panelline.Api;
import org.panelline.SelfSigned;

/** What a plant's own people put into those servers, and find there. */
record Clerk(Path folder) {
  static String maria(Peer server) {
    return "jdbc:mariadb://127.0.0.1:" + server.port + "/mes?user=test&password=secret";
  }

  static String postgres(Peer server) {
    return "jdbc:postgresql://127.0.0.1:" + server.port + "/postgres?user=line&password=secret";
  }

  /** The server names itself "localhost" in its links to further pages. */
  static String sap(Peer server) {
    return "http://localhost:" + server.port + "/sap/opu/odata/sap";
  }

  /** The first column of the last statement's rows. */
  static List<String> sql(String url, String... statements) throws SQLException {
    List<String> found = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (String text : statements) {
        if (statement.execute(text)) {
          for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
            found.add(rows.getString(1));
          }
        }
      }
    }
    return found;
  }

  static Api planner(Peer server) {
    return new Api(sap(server))
        .with(
            "Authorization",
            "Basic " + Base64.getEncoder().encodeToString("LINE:secret".getBytes(UTF_8)))
        .with("x-planner", "1")
        .with("Accept", "application/json");
  }

  static void order(Peer server, String id, String material, int quantity) {
    planner(server)
        .post(
            "/API_PRODUCTION_ORDER_2_SRV/A_ProductionOrder_2",
            Map.of("ManufacturingOrder", id, "Material", material, "TotalQuantity", "" + quantity))
        .expect(201);
  }

  /** The sum of a quantity over an order's confirmations that stand. */
  static int booked(Peer server, String order, String field) {
    return planner(server)
        .get("/API_PROD_ORDER_CONFIRMATION_2_SRV/ProdnOrdConf2")
        .ok()
        .at("/d/results")
        .valueStream()
        .filter(
            each ->
                each.get("OrderID").asText().equals(order)
                    && !each.get("IsReversed").asBoolean()
                    && !each.get("IsReversal").asBoolean())
        .mapToInt(each -> (int) each.get(field).asDouble())
        .sum();
  }

  void topics(Peer kafka, String... names) throws Exception {
    try (Admin admin = Admin.create(settings(kafka))) {
      admin
          .createTopics(Stream.of(names).map(name -> new NewTopic(name, 3, (short) 1)).toList())
          .all()
          .get();
    }
  }

  void publish(Peer kafka, String topic, String text) throws Exception {
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(settings(kafka), new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>(topic, text)).get();
    }
  }

  List<String> topic(Peer kafka, String topic) {
    List<String> all = new ArrayList<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(settings(kafka), new StringDeserializer(), new StringDeserializer())) {
      List<TopicPartition> parts =
          consumer.partitionsFor(topic).stream()
              .map(part -> new TopicPartition(topic, part.partition()))
              .toList();
      consumer.assign(parts);
      consumer.seekToBeginning(parts);
      for (long count = consumer.endOffsets(parts).values().stream().mapToLong(end -> end).sum();
          all.size() < count; ) {
        consumer.poll(Duration.ofSeconds(1)).forEach(record -> all.add(record.value()));
      }
    }
    return all;
  }

  private Map<String, Object> settings(Peer kafka) {
    return Map.of(
        "bootstrap.servers",
        "127.0.0.1:" + kafka.port,
        "security.protocol",
        "SASL_SSL",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=line"
            + " password=secret;",
        "ssl.truststore.type",
        "PEM",
        "ssl.truststore.location",
        folder.resolve("cert.pem").toString(),
        "ssl.keystore.location",
        folder.resolve("store.p12").toString(),
        "ssl.keystore.password",
        SelfSigned.PASSWORD);
  }
}
