# A slot and then a panel are scanned: aging starts. The same two scans end it, with its verdict.
- route:
    id: rack
    from:
      uri: direct:rack
      steps:
        - choice:
            when:
              - simple: ${body.has('slot')} == true && ${body.has('panel')} == false
                steps:
                  - bean: {ref: racks, method: chooseSlot}
            otherwise:
              steps:
                - bean: {ref: racks, method: scan} # the panel goes in, or comes out

# Samples and guards each rack whose period has come round. It never waits for the database.
- route:
    id: sweep-racks
    routeConfigurationId: background
    from:
      uri: timer:sweep-racks?delay=0&period={{panelline.tick-ms}}
      steps:
        - split:
            method: {ref: racks, method: due}
            steps:
              - bean: {ref: racks, method: startSweep}

# Stores the racks' progress and samples, and records the runs that the guard has ended.
- route:
    id: save-racks
    routeConfigurationId: background
    from:
      uri: timer:save-racks?period=1000
      steps:
        - split:
            method: {ref: racks, method: all}
            stopOnException: true
            steps:
              - bean: {ref: racks, method: save}
        - bean: {ref: troubles, method: passed}

# Powers a slot down, and ends its run without a verdict.
- route:
    id: abort-slot
    from:
      uri: direct:abort-slot
      steps:
        - bean: {ref: racks, method: abort}

# In a room of plain sockets, a panel is scanned in, and scanned out once its time is up.
- route:
    id: room
    from:
      uri: direct:room
      steps:
        - bean: {ref: rooms, method: scan}

# Takes a panel out of a room before its time, without a verdict.
- route:
    id: leave-room
    from:
      uri: direct:leave-room
      steps:
        - bean: {ref: rooms, method: takeOut}

# Stores the time that each panel in a room has had.
- route:
    id: save-rooms
    routeConfigurationId: background
    from:
      uri: timer:save-rooms?period=10000
      steps:
        - bean: {ref: rooms, method: save}
        - bean: {ref: troubles, method: passed}

# Reads the sensor of each room that has one, when that is due.
- route:
    id: sample-rooms
    routeConfigurationId: background
    from:
      uri: timer:sample-rooms?period={{panelline.room-tick-ms:250}}
      steps:
        - bean: {ref: rooms, method: sample}
