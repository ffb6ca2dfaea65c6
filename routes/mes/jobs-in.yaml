# Polls the MES as often as the line file says. Each page is fetched by the route fetch-jobs.
- route:
    id: pull-jobs
    routeConfigurationId: background
    from:
      uri: timer:pull-jobs?delay=0&period=1000
      steps:
        - filter:
            method: {ref: jobPoll, method: due}
            steps:
              - bean: {ref: jobPoll, method: poll}
              - bean: {ref: troubles, method: passed}

# Fetches one page of jobs. Replace it for an MES with ways of its own, and end with a job file as the body.
- route:
    id: fetch-jobs
    from:
      uri: direct:fetch-jobs
      steps:
        - to: direct:http

# Takes the job files in the line file's jobs-folder.
- route:
    id: drop-folder
    routeConfigurationId: background
    from:
      uri: timer:drop-folder?period=1000
      steps:
        - bean: {ref: dropFolder, method: look}
        - bean: {ref: troubles, method: passed}

# A job file that was pushed to the API, or uploaded.
- route:
    id: take-jobs
    from:
      uri: direct:take-jobs
      steps:
        - bean: {ref: jobInbox, method: take}

# Looks for each connector's jobs, through its own route: see routes/connectors.
- route:
    id: feed-jobs
    routeConfigurationId: background
    from:
      uri: timer:feed-jobs?period=1000
      steps:
        - bean: {ref: jobFeeds, method: look}
