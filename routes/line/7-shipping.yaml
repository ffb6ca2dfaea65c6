# A shipment's label chooses the shipment. Each pallet after it is checked, and goes aboard.
- route:
    id: dock
    from:
      uri: direct:dock
      steps:
        - bean: {ref: dock, method: take}

# Records that a shipment has left, once all is aboard and nothing is held.
- route:
    id: ship-shipment
    from:
      uri: direct:ship-shipment
      steps:
        - bean: {ref: shipping, method: leave}

# Records that a load has left by itself, in no shipment.
- route:
    id: ship
    from:
      uri: direct:ship
      steps:
        - bean: {ref: shipping, method: ship}
