# The connector "sap": production orders in, and confirmations out, through OData v2.

# One page of orders.
- route:
    id: sap-jobs
    from:
      uri: direct:sap-jobs
      steps:
        - to: direct:http

# SAP would book a repeat twice, so each try first looks for what an earlier one has booked.
- route:
    id: sap-results
    from:
      uri: direct:sap-results
      steps:
        - filter:
            method: {ref: sapConnector, method: books} # a pass, a scrap, or the reversal of a pass
            steps:
              - bean: {ref: sapConnector, method: lookUp} # also asks for the CSRF token
              - to: direct:http
              - filter:
                  method: {ref: sapConnector, method: stillDue}
                  steps:
                    - bean: {ref: sapConnector, method: booking} # a confirmation, or its cancellation
                    - to: direct:http
                    - bean: {ref: sapConnector, method: answered}
        - setProperty: {name: outcome, constant: reply}
