# Sends a rejected message again, as it is or mended.
- route:
    id: resend
    from:
      uri: direct:resend
      steps:
        - bean: {ref: parked, method: resend}

# Gives up a message, so that what waits for it can go.
- route:
    id: dismiss
    from:
      uri: direct:dismiss
      steps:
        - bean: {ref: parked, method: dismiss}

# Ends a pause that a receiver has asked for.
- route:
    id: resume-sending
    from:
      uri: direct:resume-sending
      steps:
        - bean: {ref: parked, method: resume}
