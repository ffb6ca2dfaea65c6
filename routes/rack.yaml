# A slot and a panel are scanned: aging starts, or ends with its verdict.
- route:
    id: rack
    from:
      uri: direct:rack
      steps:
        - bean: {ref: racks, method: scan}
