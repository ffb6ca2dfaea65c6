# Looks for what people should hear of, and hands each new concern to the route notify.
- route:
    id: watch-concerns
    routeConfigurationId: background
    from:
      uri: timer:watch-concerns?delay=10000&period=10000
      steps:
        - bean: {ref: notices, method: tell}
        - bean: {ref: troubles, method: passed}

# Sends one notice. Its body is JSON. Replace this route for a service with a form of its own: see docs/notices.md.
- route:
    id: notify
    from:
      uri: direct:notify
      steps:
        - choice:
            when:
              - simple: ${exchangeProperty.channel} == 'mail'
                steps:
                  - bean: {ref: mailer, method: send}
            otherwise:
              steps:
                - to: direct:http

# Sends a test notice.
- route:
    id: test-notice
    from:
      uri: direct:test-notice
      steps:
        - bean: {ref: notices, method: test}
