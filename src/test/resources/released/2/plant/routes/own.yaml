- route:
    id: read-edid
    from:
      uri: direct:read-edid
      steps:
        - setBody:
            constant: '{"width": 71}'
- route:
    id: vcom
    from:
      uri: direct:vcom
      steps:
        - to: direct:admit
        - bean: {ref: attempt, method: "addReading('humidity', 45, '%', 20, 70)"}
        - bean: {ref: vcom, method: measure}
        - to: direct:record
