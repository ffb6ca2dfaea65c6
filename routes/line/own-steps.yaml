# The stations of the plant's own steps.
- route:
    id: route
    from:
      uri: direct:route
      steps:
        - to: direct:admit
        - bean: {ref: routeStep, method: measure} # calls the route that the step names
        - to: direct:record

# A panel, and then each of its parts. The last one passes the step.
- route:
    id: parts
    from:
      uri: direct:parts
      steps:
        - bean: {ref: parts, method: take}

- route:
    id: visual
    from:
      uri: direct:visual
      steps:
        - to: direct:admit
        - bean: {ref: visual, method: measure} # each pattern, until the inspector confirms it
        - to: direct:record

# A defect's label, while that step runs.
- route:
    id: defect
    from:
      uri: direct:defect
      steps:
        - bean: {ref: visual, method: mark}

- route:
    id: attach-photo
    from:
      uri: direct:attach-photo
      steps:
        - bean: {ref: photos, method: attach}

# Another tester's results, from the API.
- route:
    id: tester-results
    from:
      uri: direct:tester-results
      steps:
        - bean: {ref: tester, method: take}

# The same from each step's folder.
- route:
    id: tester-folders
    routeConfigurationId: background
    from:
      uri: timer:tester-folders?period=1000
      steps:
        - bean: {ref: testerFolders, method: look}
        - bean: {ref: troubles, method: passed}
