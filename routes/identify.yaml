# A scanned panel joins the chosen job.
- route:
    id: identify
    from:
      uri: direct:identify
      steps:
        - bean: {ref: identify, method: take}
