# The connector "kafka".

# Takes one job file. With none waiting, the route ends at its first step.
- route:
    id: kafka-jobs
    from:
      uri: direct:kafka-jobs
      steps:
        - bean: {ref: kafkaConnector, method: receive}
        - bean: {ref: jobFeeds, method: take} # commits the jobs
        - bean: {ref: kafkaConnector, method: acknowledge} # commits the offset

- route:
    id: kafka-results
    from:
      uri: direct:kafka-results
      steps:
        - bean: {ref: kafkaConnector, method: send} # waits for all replicas in sync
        - setProperty: {name: outcome, constant: delivered}
