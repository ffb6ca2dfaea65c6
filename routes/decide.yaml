# Records a retest, repair, scrap, hold or release.
- route:
    id: decide
    from:
      uri: direct:decide
      steps:
        - bean: {ref: decisions, method: decide}
