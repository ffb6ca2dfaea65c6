# One request with the line file's address and sign-in: a POST if there is a body, or else a GET.
- route:
    id: http
    from:
      uri: direct:http
      steps:
        - bean: {ref: transport, method: request}
        - to: http:mes?throwExceptionOnFailure=false&disableStreamCache=true
        - bean: {ref: transport, method: reply}

# The question before a step, to the line file's ask-url. Only a yes in the reply lets the unit go on.
- route:
    id: ask-mes
    from:
      uri: direct:ask-mes
      steps:
        - to: direct:http
