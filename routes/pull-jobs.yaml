# Asks the MES for its jobs, as often as the line file says, and stores the new ones.
- route:
    id: pull-jobs
    routeConfigurationId: background
    from:
      uri: timer:pull-jobs?delay=0&period=1000
      steps:
        - filter:
            method: {ref: jobInbox, method: due}
            steps:
              - setHeader:
                  name: CamelHttpUri
                  method: {ref: jobInbox, method: url}
              - to: http:mes?httpMethod=GET&throwExceptionOnFailure=false&disableStreamCache=true
              - bean: {ref: jobInbox, method: pulled}
              - bean: {ref: troubles, method: passed}
