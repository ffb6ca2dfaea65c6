# Hands each message for the MES to the route deliver, in order, until it is answered.
- route:
    id: send-results
    routeConfigurationId: background
    from:
      uri: timer:send-results?period=200
      steps:
        - bean: {ref: delivery, method: toMes}
        - bean: {ref: troubles, method: passed}

# Delivers one message to the MES. Replace it for an MES with ways of its own: see docs/mes.md.
- route:
    id: deliver
    from:
      uri: direct:deliver
      steps:
        - to: direct:transmit

# Hands each message for a customer's EPCIS repository to the route transmit.
- route:
    id: send-epcis
    routeConfigurationId: background
    from:
      uri: timer:send-epcis?period=200
      steps:
        - bean: {ref: delivery, method: toEpcis}
        - bean: {ref: troubles, method: passed}

# Hands each connector's messages to its own route: see routes/connectors.
- route:
    id: send-to-connectors
    routeConfigurationId: background
    from:
      uri: timer:send-to-connectors?period=200
      steps:
        - bean: {ref: delivery, method: toConnectors}

# Sends the body to the receiver's URL, or writes it to its folder.
- route:
    id: transmit
    from:
      uri: direct:transmit
      steps:
        - choice:
            when:
              - simple: ${exchangeProperty.url} != null
                steps:
                  - to: direct:http
            otherwise:
              steps:
                - bean: {ref: transport, method: toFolder}
