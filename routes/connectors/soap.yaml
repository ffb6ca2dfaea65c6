# The connector "soap". The body is the plant's envelope, filled in.

- route:
    id: soap-jobs
    from:
      uri: direct:soap-jobs
      steps:
        - to: direct:soap-call
        - bean: {ref: soapConnector, method: jobs} # what lies at the answer's path, as a job file

- route:
    id: soap-results
    from:
      uri: direct:soap-results
      steps:
        - to: direct:soap-call
        - setProperty: {name: outcome, constant: reply} # a fault or a refusal parks the message
        - bean: {ref: soapConnector, method: answer} # with a path, what lies there must be a yes

- route:
    id: soap-ask
    from:
      uri: direct:soap-ask
      steps:
        - to: direct:soap-call
        - bean: {ref: soapConnector, method: answer}

- route:
    id: soap-call
    from:
      uri: direct:soap-call
      steps:
        - bean: {ref: soapConnector, method: headers}
        - to: direct:http
