# Takes what wired scanners and camera folders have. Each scan then goes to the scan route.
- route:
    id: read-feeds
    routeConfigurationId: background
    from:
      uri: timer:read-feeds?period=50
      steps:
        - split:
            method: {ref: stations, method: withFeeds}
            steps:
              - bean: {ref: feeds, method: read}
