# A supervisor lets a job's last carton, pallet and load close short.
- route:
    id: close-remainder
    from:
      uri: direct:close-remainder
      steps:
        - bean: {ref: packing, method: closeRemainder}
