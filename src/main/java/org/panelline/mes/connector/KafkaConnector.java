package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.panelline.base.Fault;
import org.panelline.files.Json;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.ClientTls;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Operation;

/**
 * Reads jobs from a topic, and writes messages to another. A job's messages share a key, and so
 * keep their order.
 */
@Singleton
@Named("kafkaConnector")
public class KafkaConnector implements ConnectorSteps {
  private static final Duration LOOK = Duration.ofMillis(200);

  private final LineSetup setup;
  private final Map<String, ClientTls.KeyFile> keys = new ConcurrentHashMap<>();
  private final Clients<Reader> readers = new Clients<>(Reader::close);

  /**
   * Closing at once drops what is unsent, so that no copy of a message can come after later ones.
   */
  private final Clients<KafkaProducer<byte[], byte[]>> writers =
      new Clients<>(
          producer -> {
            producer.close(Duration.ZERO);
            return true;
          });

  /**
   * {@code waiting} has what was fetched and is not committed. Kafka's consumer takes one thread at
   * a time.
   */
  private record Reader(
      KafkaConsumer<byte[], byte[]> consumer, Deque<ConsumerRecord<byte[], byte[]>> waiting) {
    boolean close() {
      consumer.wakeup();
      synchronized (this) {
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
      }
      return true;
    }
  }

  KafkaConnector(LineSetup setup) {
    this.setup = setup;
  }

  /** The body becomes the oldest record that is not committed. */
  public void receive(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    Optional<ConsumerRecord<byte[], byte[]>> next =
        readers.use(
            visit,
            this::reader,
            reader -> {
              synchronized (reader) {
                if (reader.waiting.isEmpty()) {
                  // A poll is as quiet with no broker, or no such topic, as with no job.
                  requireTopic(
                      reader.consumer.listTopics(visit.call().left()).keySet(), visit.target());
                  reader
                      .consumer
                      .poll(LOOK)
                      .forEach(
                          record ->
                              Optional.ofNullable(record.value())
                                  .ifPresent(value -> reader.waiting.add(record)));
                }
                return Optional.ofNullable(reader.waiting.peek());
              }
            });
    next.ifPresent(record -> visit.received(record.topic(), record.value()));
    exchange.setRouteStop(next.isEmpty());
  }

  public void acknowledge(Exchange exchange) {
    Visit visit = Visit.of(exchange).afresh();
    readers.use(
        visit,
        lost -> {
          throw visit.call().tooSlow();
        },
        reader -> {
          synchronized (reader) {
            ConsumerRecord<byte[], byte[]> taken = reader.waiting.remove();
            reader.consumer.commitSync(
                Map.of(
                    new TopicPartition(taken.topic(), taken.partition()),
                    new OffsetAndMetadata(taken.offset() + 1)),
                visit.call().left());
            return taken;
          }
        });
  }

  public void send(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(
            visit.target(),
            (visit.property("job").isEmpty() ? visit.property("subject") : visit.property("job"))
                .getBytes(UTF_8),
            visit.bytes());
    Stream.of("messageId", "type")
        .forEach(name -> record.headers().add(name, visit.property(name).getBytes(UTF_8)));
    writers.use(
        visit,
        this::writer,
        producer -> {
          try {
            return Optional.of(producer.send(record).get());
          } catch (ExecutionException e) {
            if (!(e.getCause() instanceof RecordTooLargeException
                || e.getCause() instanceof InvalidRecordException)) {
              throw e;
            }
            visit.reject(Wording.quoted(String.valueOf(e.getCause().getMessage())));
            return Optional.empty();
          }
        });
  }

  /** It joins no group, so it takes nothing from a line that is running. */
  @Override
  public void check(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    exchange
        .getMessage()
        .setBody(
            visit.within(
                () -> {
                  try (KafkaConsumer<byte[], byte[]> consumer =
                      new KafkaConsumer<>(
                          settings(visit, Map.of()),
                          new ByteArrayDeserializer(),
                          new ByteArrayDeserializer())) {
                    Set<String> topics = consumer.listTopics(visit.call().left()).keySet();
                    Stream.concat(
                            Stream.ofNullable(visit.connector().jobs()),
                            visit.connector().results().values().stream())
                        .map(Operation::target)
                        .filter(topic -> !topic.contains("{"))
                        .forEach(topic -> requireTopic(topics, topic));
                    return "it has the topics";
                  }
                },
                () -> {}));
  }

  @Override
  public void leave(Connector connector) {
    readers.drop(connector.name());
  }

  @Override
  @PreDestroy
  public void close() {
    readers.close();
    writers.close();
  }

  private static void requireTopic(Set<String> topics, String topic) {
    if (!topics.contains(topic)) {
      throw new Fault("mes.no-topic", topic);
    }
  }

  /**
   * The group's one member has a fixed name, so that after a kill its successor need not wait for
   * it to expire.
   */
  private Reader reader(Visit visit) {
    String group = visit.connector().option("group", visit.clientName(setup));
    Map<String, Object> settings =
        settings(
            visit,
            Map.of(
                "group.id",
                group,
                "group.instance.id",
                visit.clientName(setup),
                "auto.offset.reset",
                "earliest",
                "isolation.level",
                "read_committed",
                "max.poll.records",
                10));
    settings.put("enable.auto.commit", false);
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.subscribe(List.of(visit.target()));
    return new Reader(consumer, new ArrayDeque<>());
  }

  private KafkaProducer<byte[], byte[]> writer(Visit visit) {
    Map<String, Object> settings = settings(visit, Map.of("linger.ms", 0));
    settings.put("acks", "all");
    return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  private Map<String, Object> settings(Visit visit, Map<String, Object> own) {
    Connector connector = visit.connector();
    Map<String, Object> all = new HashMap<>(own);
    all.putAll(Map.of("bootstrap.servers", connector.url(), "enable.metrics.push", false));
    boolean signsIn = connector.credentials().scheme() instanceof Credentials.Basic;
    all.put(
        "security.protocol", (signsIn ? "SASL_" : "") + (connector.secure() ? "SSL" : "PLAINTEXT"));
    if (connector.credentials().scheme() instanceof Credentials.Basic basic) {
      String mechanism = connector.option("sasl", "plain").toUpperCase(Locale.ROOT);
      all.put("sasl.mechanism", mechanism);
      all.put(
          "sasl.jaas.config",
          "org.apache.kafka.common.security.%s required username=%s password=%s;"
              .formatted(
                  mechanism.equals("PLAIN") ? "plain.PlainLoginModule" : "scram.ScramLoginModule",
                  Json.write(basic.user()),
                  Json.write(basic.password().reveal())));
    }
    ClientTls tls = connector.credentials().tls();
    Optional.ofNullable(tls.trust())
        .ifPresent(
            file ->
                all.putAll(
                    Map.of(
                        "ssl.truststore.type", "PEM", "ssl.truststore.location", file.toString())));
    if (tls.certificate() != null) {
      ClientTls.KeyFile key = keys.computeIfAbsent(connector.name(), name -> tls.keyFile());
      all.putAll(
          Map.of(
              "ssl.keystore.type",
              "PKCS12",
              "ssl.keystore.location",
              key.path().toString(),
              "ssl.keystore.password",
              key.password()));
    }
    connector.properties().forEach((name, value) -> all.put(name, value.reveal()));
    return all;
  }
}
