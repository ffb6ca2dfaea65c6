# A contract manufacturer tests all five packaged models, and ages them in racks of slot boards.
# To see it work:  ./panelline demo --line docs/examples/contract-manufacturer/line.yaml
name: Contract manufacturing
time-zone: Asia/Ho_Chi_Minh
gs1-prefix: "9521234"
default-freight: air # SAP's orders name none
origin: VN
shipper: Contract manufacturing, Plant 1010, Hai Phong

products: # by SAP's material number. Its orders name no customer, so each product does
  "500400": {model: P500QVN04.0, customer: ACME}
  "500100": {model: P500QVF01.0, customer: ACME}
  "650100": {model: P650QVN01.0, customer: BOREALIS}
  "650410": {model: T650HVN04.1, customer: BOREALIS}
  "645300": {model: P645HW03 V0, customer: BOREALIS}

customers:
  ACME:
    name: Acme Signs
    address: Dock 7, Rotterdam, Netherlands
    labels: {carton: acme-carton} # labels/print/acme-carton.yaml
    products: {"500400": {part: AC-50-CELL}, "500100": {part: AC-50-MOD}}
  BOREALIS:
    name: Borealis Displays
    address: Goods inward 3, Tampere, Finland
    labels: {carton: borealis-carton}
    products: {"650100": {part: B6501}, "650410": {part: B6504}, "645300": {part: B6453}}

mes:
  site: "1010"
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
  - {id: DOCK, kind: dock}
