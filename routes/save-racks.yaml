# Stores the racks' progress and samples, and records the runs that the guard has ended.
- route:
    id: save-racks
    routeConfigurationId: background
    from:
      uri: timer:save-racks?period=1000
      steps:
        - split:
            method: {ref: racks, method: all}
            stopOnException: true
            steps:
              - bean: {ref: racks, method: save}
        - bean: {ref: troubles, method: passed}
