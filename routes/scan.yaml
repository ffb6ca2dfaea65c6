# Every scan, from a page, the API or the demo: read its labels, then go to the station's route.
- route:
    id: scan
    from:
      uri: direct:scan
      steps:
        - bean: {ref: stations, method: read}
        - toD: direct:${body.route}
