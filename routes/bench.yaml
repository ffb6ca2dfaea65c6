# The same trim for the calibrate command, on a bench that powers the panel itself.
- route:
    id: bench
    from:
      uri: direct:bench
      steps:
        - bean: {ref: vcom, method: trimOnBench}
