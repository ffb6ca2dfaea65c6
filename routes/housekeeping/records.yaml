# Puts new records on the hash chain, and signs it.
- route:
    id: seal-history
    routeConfigurationId: background
    from:
      uri: timer:seal-history?period=1000
      steps:
        - bean: {ref: sealer, method: seal}
        - bean: {ref: troubles, method: passed}

# Warns before the data folder's disk is full.
- route:
    id: watch-disk
    routeConfigurationId: background
    from:
      uri: timer:watch-disk?period=2000
      steps:
        - bean: {ref: lineWatch, method: disk}
        - bean: {ref: troubles, method: passed}

# Warns while the clock is behind history, or apart from the database's.
- route:
    id: watch-clock
    routeConfigurationId: background
    from:
      uri: timer:watch-clock?period=2000
      steps:
        - bean: {ref: clockWatch, method: check}
        - bean: {ref: troubles, method: passed}

# Looks for a lot that drifts, and a station that departs from its peers.
- route:
    id: watch-quality
    routeConfigurationId: background
    from:
      uri: timer:watch-quality?delay=20000&period=300000
      steps:
        - bean: {ref: alerts, method: refresh}
        - bean: {ref: troubles, method: passed}

# Forgets the keys of scans that are a week old.
- route:
    id: forget-scans
    routeConfigurationId: background
    from:
      uri: timer:forget-scans?delay=60000&period=600000
      steps:
        - bean: {ref: scanLedger, method: forgetOld}
        - bean: {ref: troubles, method: passed}

# Makes and checks a backup when one is due, if the line file has "backups".
- route:
    id: back-up
    routeConfigurationId: background
    from:
      uri: timer:back-up?delay=5000&period=5000
      steps:
        - bean: {ref: backups, method: makeIfDue}
        - bean: {ref: troubles, method: passed}

# Warns while the last good backup is too old, even if the next one hangs.
- route:
    id: watch-backups
    routeConfigurationId: background
    from:
      uri: timer:watch-backups?period=5000
      steps:
        - bean: {ref: backups, method: watch}
        - bean: {ref: troubles, method: passed}
