# Closed pallets for one customer become a shipment.
- route:
    id: make-shipment
    from:
      uri: direct:make-shipment
      steps:
        - bean: {ref: shipmentLists, method: create}

- route:
    id: change-shipment
    from:
      uri: direct:change-shipment
      steps:
        - bean: {ref: shipmentLists, method: change}

- route:
    id: cancel-shipment
    from:
      uri: direct:cancel-shipment
      steps:
        - bean: {ref: shipmentLists, method: cancel}

# Those who were told the wrong reference get a correction.
- route:
    id: correct-reference
    from:
      uri: direct:correct-reference
      steps:
        - bean: {ref: shipping, method: correct}
