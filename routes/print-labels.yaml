# Sends the waiting labels to each station's printer. One that is off keeps its labels waiting.
- route:
    id: print-labels
    routeConfigurationId: background
    from:
      uri: timer:print-labels?period=500
      steps:
        - split:
            method: {ref: stations, method: withPrinters}
            stopOnException: true
            steps:
              - bean: {ref: printing, method: send}
        - bean: {ref: troubles, method: passed}
