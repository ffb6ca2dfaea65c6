# Powers a panel up in order, and checks voltage and current for each pattern.
- route:
    id: power-on
    from:
      uri: direct:power-on
      steps:
        - bean: {ref: powerOn, method: check}
