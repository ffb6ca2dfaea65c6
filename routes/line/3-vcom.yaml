# Finds the VCOM code with the least flicker.
- route:
    id: vcom
    from:
      uri: direct:vcom
      steps:
        - to: direct:admit
        - bean: {ref: vcom, method: measure} # search, store once, and read back
        - to: direct:record

# The same trim for the calibrate command, which also takes a panel that is in no job.
- route:
    id: bench
    from:
      uri: direct:bench
      steps:
        - bean: {ref: vcom, method: trimOnBench}
