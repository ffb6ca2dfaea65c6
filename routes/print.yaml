# Queues a reprint, a rack's slot labels or a badge for a station's printer.
- route:
    id: print
    from:
      uri: direct:print
      steps:
        - bean: {ref: printing, method: print}
