# Finds the VCOM code with the least flicker, stores it once, and reads it back.
- route:
    id: vcom
    from:
      uri: direct:vcom
      steps:
        - bean: {ref: vcom, method: trim}
