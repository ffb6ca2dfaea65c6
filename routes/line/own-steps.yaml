# The stations of the plant's own steps.
- route:
    id: route
    from:
      uri: direct:route
      steps:
        - to: direct:admit
        - bean: {ref: routeStep, method: measure} # calls the route that the step names
        - to: direct:record
