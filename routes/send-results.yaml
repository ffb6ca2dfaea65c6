# Sends what is in the outbox. A message stays there until the MES has answered it.
- route:
    id: send-results
    routeConfigurationId: background
    from:
      uri: timer:send-results?period=500
      steps:
        - split:
            method: {ref: delivery, method: due}
            streaming: true
            steps:
              - bean: {ref: delivery, method: prepare}
              - doTry:
                  steps:
                    - to: http:mes?throwExceptionOnFailure=false&disableStreamCache=true
                    - bean: {ref: delivery, method: answered}
                  doCatch:
                    - exception: [java.io.IOException]
                      steps:
                        - bean: {ref: delivery, method: failed}
        - bean: {ref: troubles, method: passed}
