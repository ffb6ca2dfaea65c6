package org.panelline.mes.connector;

import org.apache.camel.Exchange;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;

/** The bean that a type of connector's routes call. */
public interface ConnectorSteps extends AutoCloseable {
  static String name(Connector.Type type) {
    return type.key() + "Connector";
  }

  /** A new bean, for routes that run without the line. */
  static ConnectorSteps of(Connector.Type type, LineSetup setup) {
    return switch (type) {
      case SQL -> new SqlConnector(setup);
      case SOAP -> new SoapConnector();
      case SFTP -> new SftpConnector();
      case MQTT -> new MqttConnector(setup);
      case KAFKA -> new KafkaConnector(setup);
      case SAP -> new SapConnector();
    };
  }

  /**
   * Connects, signs in and looks at what the settings name. It sends no result and takes no job.
   * The body becomes what it found.
   */
  default void check(Exchange exchange) {}

  /** Stops taking this connector's jobs, since another program does. */
  default void leave(Connector connector) {}

  @Override
  default void close() {}
}
