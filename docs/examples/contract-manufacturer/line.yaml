# A contract manufacturer tests all five packaged models, and ages them in racks of slot boards.
# To see it work:  ./panelline demo --line docs/examples/contract-manufacturer/line.yaml
name: Contract manufacturing
time-zone: Asia/Ho_Chi_Minh
gs1-prefix: "9521234"
default-freight: air # SAP's orders name none

mes:
  site: "1010"
  materials:
    "500400": P500QVN04.0
    "500100": P500QVF01.0
    "650100": P650QVN01.0
    "650410": T650HVN04.1
    "645300": P645HW03 V0
  connectors:
    sap:
      type: sap
      url: https://sap.example/sap/opu/odata/sap
      client: "100"
      auth: {type: basic, user: LINE, password: {env: SAP_PASSWORD}}
      jobs: true
      results: true
    events:
      type: kafka
      url: kafka.example:9093
      tls: {}
      auth: {type: basic, user: line, password: {env: KAFKA_PASSWORD}}
      results: line-events

steps:
  look:
    kind: visual
    defects: {scratch: {max: 0}, dent: {max: 0}, polariser-bubble: {max: 2}}

processes:
  P500QVN04.0: [power-on, vcom, aging, final-test, look]
  P500QVF01.0: [power-on, aging, final-test, look]
  P650QVN01.0: [power-on, aging, final-test, look]
  T650HVN04.1: [power-on, aging, final-test, look]
  P645HW03 V0: [power-on, aging, final-test, look]

stations:
  - {id: IDENTIFY, kind: identify}
  - {id: POWER-ON, kind: power-on, bridge: "i2cdriver:/dev/ttyUSB0", patterns: page}
  - {id: VCOM, kind: vcom, bridge: "i2cdriver:/dev/ttyUSB1", patterns: page, meter: "ca410:/dev/ttyACM0"}
  - {id: RACK-1, kind: rack, slots: 16, bridge: "i2cdriver:/dev/ttyUSB2", multiplexers: [0x70, 0x71], patterns: page}
  - {id: RACK-2, kind: rack, slots: 16, bridge: "i2cdriver:/dev/ttyUSB3", multiplexers: [0x70, 0x71], patterns: page}
  - {id: FINAL, kind: final-test, bridge: "i2cdriver:/dev/ttyUSB4", patterns: page, meter: "ca410:/dev/ttyACM1"}
  - {id: LOOK, kind: visual}
  - {id: PACKING, kind: packing, scale: "sics:/dev/ttyUSB5", printer: "zpl:tcp://printer.example:9100"}
