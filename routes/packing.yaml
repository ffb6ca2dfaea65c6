# A panel goes into the carton, or a closed carton onto the pallet.
- route:
    id: packing
    from:
      uri: direct:packing
      steps:
        - bean: {ref: packing, method: scan}
