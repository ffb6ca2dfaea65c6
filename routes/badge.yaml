# A badge names the station's operator.
- route:
    id: badge
    from:
      uri: direct:badge
      steps:
        - bean: {ref: stations, method: badge}
