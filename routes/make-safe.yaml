# Switches off any fixture that may still be live: after a crash, or a power-down that failed.
- route:
    id: make-safe
    routeConfigurationId: background
    from:
      uri: timer:make-safe?delay=0&period=2000
      steps:
        - bean: {ref: stations, method: makeSafe}
