# A supervisor takes a panel out of its carton, or a carton off its pallet.
- route:
    id: unpack
    from:
      uri: direct:unpack
      steps:
        - bean: {ref: unpacking, method: unpack}
