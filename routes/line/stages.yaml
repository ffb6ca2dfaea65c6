# Before a step: refuses a unit unless this is its next step, it is not held, its job is released, and the MES agrees.
- route:
    id: admit
    from:
      uri: direct:admit
      steps:
        - bean: {ref: attempt, method: admit}

# After a step: commits the verdict and its message for the MES, in one transaction.
- route:
    id: record
    from:
      uri: direct:record
      steps:
        - bean: {ref: attempt, method: record}
