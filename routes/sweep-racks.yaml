# Samples and guards each rack whose period has come round. It never waits for the database.
- route:
    id: sweep-racks
    routeConfigurationId: background
    from:
      uri: timer:sweep-racks?delay=0&period={{panelline.tick-ms}}
      steps:
        - split:
            method: {ref: racks, method: due}
            steps:
              - bean: {ref: racks, method: startSweep}
