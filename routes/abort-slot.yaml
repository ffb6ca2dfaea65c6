# Powers a slot down, and ends its run without a verdict.
- route:
    id: abort-slot
    from:
      uri: direct:abort-slot
      steps:
        - bean: {ref: racks, method: abort}
