# An open-cell shop trims cells on four benches, and ages them behind Modbus relays. It has no slot board.
# To see it work:  ./panelline demo --line docs/examples/open-cell/line.yaml
name: Open-cell shop
time-zone: Asia/Shanghai
pre-printed: {carton: 'OC[0-9]{8}'} # the cartons come numbered, so there is no printer

mes:
  connectors:
    shop: # shop-floor.sql has a database to try this with
      type: sql
      url: jdbc:mariadb://db.example/mes
      auth: {type: basic, user: line, password: {env: SHOP_PASSWORD}}
      jobs: select order_no, model, qty, freight, status from work_order
      ask: call check_route(:serial, :step, :reply)
      results:
        step-result: call save_result(:messageId, :job, :serial, :step, :outcome, :reply)
        unit-result: call save_result(:messageId, :job, :serial, 'unit', :outcome, :reply)
        hold: call save_result(:messageId, :job, :serial, 'hold', :kind, :reply)
        correction: call save_result(:messageId, :job, :serial, 'correction', :kind, :reply)

processes:
  P500QVN04.0: [vcom, aging, final-test]
  EXAMPLE-32: [vcom, aging, final-test] # see panels/

stations:
  - {id: IDENTIFY, kind: identify}

  # Each bench's fixture gives power, WP and the flicker pattern. To work only these:
  #   ./panelline calibrate --line line.yaml
  - {id: VCOM-1, kind: vcom, power-order: fixture, bridge: "i2cdriver:/dev/ttyUSB0", meter: "ca410:/dev/ttyACM0"}
  - {id: VCOM-2, kind: vcom, power-order: fixture, bridge: "i2cdriver:/dev/ttyUSB1", meter: "ca410:/dev/ttyACM1"}
  - {id: VCOM-3, kind: vcom, power-order: fixture, bridge: "usb-iss:/dev/ttyACM2", meter: "ca310:/dev/ttyUSB2"}
  - {id: VCOM-4, kind: vcom, power-order: fixture, bridge: "usb-iss:/dev/ttyACM3", meter: "ca310:/dev/ttyUSB3"}

  - id: RACK
    kind: rack
    slots: 24
    power-order: fixture # each slot's fixture also changes the picture
    relays: {use: "modbus-rtu:/dev/ttyUSB4", map: waveshare-relay, unit: 1} # units 1 to 3
    vdd-meter: {use: "modbus-rtu:/dev/ttyUSB4", map: pzem-017, unit: 11} # units 11 to 34
    air-sensor: {use: "modbus-rtu:/dev/ttyUSB4", map: xy-md02, unit: 40}

  - id: FINAL
    kind: final-test
    power-order: fixture
    bridge: i2cdriver:/dev/ttyUSB5
    patterns: page
    meter: ca410:/dev/ttyACM4

  - {id: PACKING, kind: packing, scale: typed}
