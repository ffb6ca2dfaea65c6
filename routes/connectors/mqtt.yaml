# The connector "mqtt".

# Takes one job file. With none waiting, the route ends at its first step.
- route:
    id: mqtt-jobs
    from:
      uri: direct:mqtt-jobs
      steps:
        - bean: {ref: mqttConnector, method: receive}
        - bean: {ref: jobFeeds, method: take} # commits the jobs
        - bean: {ref: mqttConnector, method: acknowledge}

- route:
    id: mqtt-results
    from:
      uri: direct:mqtt-results
      steps:
        - bean: {ref: mqttConnector, method: send} # waits for the broker's acknowledgement
        - setProperty: {name: outcome, constant: delivered}
