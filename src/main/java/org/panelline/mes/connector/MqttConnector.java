package org.panelline.mes.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.UserProperty;
import org.panelline.base.Fault;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.LineSetup;

/**
 * MQTT 5 at QoS 1. The broker keeps jobs for us while we are away, and until we acknowledge them.
 */
@Singleton
@Named("mqttConnector")
public class MqttConnector implements ConnectorSteps {
  private static final int QOS = 1;
  private static final int FIRST_ERROR = 0x80;
  private static final int UNACKNOWLEDGED = 4;
  private static final long LARGEST_PACKET = 32 << 20;
  private static final long FOR_EVER = 0xFFFF_FFFEL;

  private final LineSetup setup;
  private final Clients<Client> subscribers = new Clients<>(Client::close);
  private final Clients<Client> publishers = new Clients<>(Client::close);

  private record Arrived(String topic, MqttMessage message) {}

  MqttConnector(LineSetup setup) {
    this.setup = setup;
  }

  /** The body becomes the oldest message that is not acknowledged. */
  public void receive(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    subscribers.dropUnless(visit, client -> client.mqtt.isConnected());
    Optional<Arrived> next =
        subscribers.use(
            visit, this::subscriber, client -> Optional.ofNullable(client.arrived.peek()));
    next.ifPresent(first -> visit.received(first.topic, first.message.getPayload()));
    exchange.setRouteStop(next.isEmpty());
  }

  public void acknowledge(Exchange exchange) {
    Visit visit = Visit.of(exchange).afresh();
    subscribers.use(
        visit,
        lost -> {
          throw visit.call().tooSlow();
        },
        client -> {
          MqttMessage taken = client.arrived.remove().message;
          client.mqtt.messageArrivedComplete(taken.getId(), taken.getQos());
          return taken;
        });
  }

  public void send(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    MqttProperties properties = new MqttProperties();
    properties.setUserProperties(
        Stream.of("messageId", "type")
            .map(name -> new UserProperty(name, visit.property(name)))
            .toList());
    publishers.dropUnless(visit, client -> client.mqtt.isConnected());
    publishers.use(
        visit,
        any -> connect(visit, true),
        client ->
            granted(
                client.mqtt.publish(
                    visit.target(), new MqttMessage(visit.bytes(), QOS, false, properties)),
                visit));
  }

  @Override
  public void check(Exchange exchange) {
    Visit visit = Visit.of(exchange);
    exchange
        .getMessage()
        .setBody(
            publishers.use(visit, any -> connect(visit, true), client -> "it takes our sign-in"));
  }

  @Override
  public void leave(Connector connector) {
    subscribers.drop(connector.name());
  }

  @Override
  @PreDestroy
  public void close() {
    subscribers.close();
    publishers.close();
  }

  /**
   * A retained job comes only with the first subscription, or each start would undo later changes.
   */
  private Client subscriber(Visit visit) throws MqttException {
    Client client = connect(visit, false);
    MqttSubscription jobs = new MqttSubscription(visit.target(), QOS);
    jobs.setRetainHandling(1);
    try {
      granted(client.mqtt.subscribe(jobs), visit);
      return client;
    } catch (MqttException | Fault e) {
      Visit.inBackground(client::close);
      throw e;
    }
  }

  /** A client that only publishes has no session, so the library sends nothing again by itself. */
  private Client connect(Visit visit, boolean fresh) throws MqttException {
    Connector connector = visit.connector();
    MqttConnectionOptions options = new MqttConnectionOptions();
    options.setCleanStart(fresh);
    options.setSessionExpiryInterval(fresh ? 0 : FOR_EVER);
    options.setReceiveMaximum(UNACKNOWLEDGED);
    options.setMaximumPacketSize(LARGEST_PACKET);
    options.setKeepAliveInterval(20);
    options.setConnectionTimeout((int) connector.timeout().toSeconds());
    if (connector.credentials().scheme() instanceof Credentials.Basic basic) {
      options.setUserName(basic.user());
      options.setPassword(basic.password().reveal().getBytes(UTF_8));
    }
    if (connector.url().startsWith("mqtts")) {
      options.setSocketFactory(connector.credentials().tls().context().getSocketFactory());
    }
    String name =
        connector.option("client-id", visit.clientName(setup))
            + (fresh ? "-" + UUID.randomUUID().toString().substring(0, 8) : "");
    Client client =
        new Client(
            new MqttAsyncClient(
                connector.url().replaceFirst("^mqtts", "ssl").replaceFirst("^mqtt", "tcp"),
                name,
                new MemoryPersistence()));
    try {
      client.mqtt.connect(options).waitForCompletion(visit.call().left().toMillis());
      return client;
    } catch (MqttException e) {
      Visit.inBackground(client::close);
      throw e;
    }
  }

  /** A broker refuses a topic in its acknowledgement, and the library throws nothing for that. */
  private static IMqttToken granted(IMqttToken token, Visit visit) throws MqttException {
    token.waitForCompletion(visit.call().left().toMillis());
    for (int code : requireNonNullElse(token.getReasonCodes(), new int[0])) {
      if (code >= FIRST_ERROR) {
        throw new Fault("mes.topic-refused", visit.target(), new MqttException(code).getMessage());
      }
    }
    return token;
  }

  private static final class Client implements MqttCallback {
    final MqttAsyncClient mqtt;
    final Queue<Arrived> arrived = new LinkedBlockingQueue<>();

    Client(MqttAsyncClient mqtt) {
      this.mqtt = mqtt;
      mqtt.setManualAcks(true);
      mqtt.setCallback(this);
    }

    boolean close() throws MqttException {
      try {
        mqtt.disconnectForcibly(0, 500, mqtt.isConnected());
      } finally {
        mqtt.close(true);
      }
      return true;
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
      arrived.add(new Arrived(topic, message));
    }

    @Override
    public void disconnected(MqttDisconnectResponse response) {
      // The next use finds it so, and connects anew.
    }

    @Override
    public void mqttErrorOccurred(MqttException exception) {
      // See disconnected.
    }

    @Override
    public void deliveryComplete(IMqttToken token) {
      // The sender waits on its token.
    }

    @Override
    public void connectComplete(boolean reconnect, String address) {
      // See deliveryComplete.
    }

    @Override
    public void authPacketArrived(int reason, MqttProperties properties) {
      // We sign in with a password or a certificate.
    }
  }
}
