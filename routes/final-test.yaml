# Measures the optics of a warm panel, and checks a trimmed one for drift.
- route:
    id: final-test
    from:
      uri: direct:final-test
      steps:
        - bean: {ref: finalTest, method: test}
