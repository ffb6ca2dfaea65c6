# A reference panel's scan, at any station. One with a meter reads it, and any other refuses it.
- route:
    id: reference-check
    from:
      uri: direct:reference-check
      steps:
        - bean: {ref: references, method: check}

# Shows on a station's screen that it is due for its reference check.
- route:
    id: watch-references
    routeConfigurationId: background
    from:
      uri: timer:watch-references?period=5000
      steps:
        - bean: {ref: referenceGate, method: watch}
        - bean: {ref: troubles, method: passed}
