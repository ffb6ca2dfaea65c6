# The connector "sql". Each route runs the statement that the line file gives, with its values bound.

# The query's rows become a job file.
- route:
    id: sql-jobs
    from:
      uri: direct:sql-jobs
      steps:
        - bean: {ref: sqlConnector, method: query}

- route:
    id: sql-results
    from:
      uri: direct:sql-results
      steps:
        - bean: {ref: sqlConnector, method: run} # the body becomes the reply, or null if there is none
        - choice:
            when:
              - simple: ${body} == null
                steps:
                  - setProperty: {name: outcome, constant: delivered}
            otherwise:
              steps:
                - setProperty: {name: outcome, constant: answer} # which must be a yes

- route:
    id: sql-ask
    from:
      uri: direct:sql-ask
      steps:
        - bean: {ref: sqlConnector, method: run}
