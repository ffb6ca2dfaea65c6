# Panels that have passed go into the carton. A closed carton is weighed, and goes onto the pallet.
- route:
    id: packing
    from:
      uri: direct:packing
      steps:
        - choice:
            when:
              - simple: ${body.has('weight')}
                steps:
                  - bean: {ref: packing, method: noteWeight}
              - simple: ${body.has('carton')}
                steps:
                  - bean: {ref: packing, method: ontoPallet} # a full pallet joins its load
              - simple: ${body.has('pallet')}
                steps:
                  - bean: {ref: packing, method: choosePallet} # needed only while two are open
              - simple: ${body.has('carton-number')} || ${body.has('pallet-number')}
                steps:
                  - bean: {ref: packing, method: bindNumber} # for cartons and pallets that come numbered
            otherwise:
              steps:
                - bean: {ref: packing, method: intoCarton} # a full carton gets its label

# Sends the waiting labels to each station's printer. One that is off keeps its labels waiting.
- route:
    id: print-labels
    routeConfigurationId: background
    from:
      uri: timer:print-labels?period=500
      steps:
        - split:
            method: {ref: stations, method: withPrinters}
            stopOnException: true
            steps:
              - bean: {ref: printing, method: send}
        - bean: {ref: troubles, method: passed}
