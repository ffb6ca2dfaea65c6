# The test puts the address of an emulator in place of each name between at signs.
name: Release 2
emulated: true
time-zone: Asia/Shanghai
gs1-prefix: "9521234"
default-freight: air
origin: CN
shipper: Plant 2, Suzhou
shifts: {early: '06:00-14:00', late: '14:00-22:00', night: '22:00-06:00'}
mes:
  jobs-url: "@server@/jobs"
  results-url: "@server@/mes"
  accepts-emulated: true
  mapping: {job: order, quantity: pieces}
epcis:
  - {name: customer, url: "@server@/epcis", accepts-emulated: true, id-prefix: "https://plant.example/", customers: [ACME]}
products:
  TV-32: {model: PLANT-32, serial: 'TV{n:6}', gtin: "9521234000013"}
  KIT-32: {model: PLANT-32, pre-printed: {carton: 'OC[0-9]{8}'}}
  SOAK-32: {model: PLANT-32}
customers:
  ACME: {name: Acme Signs, address: "Dock 7, Rotterdam", labels: {carton: acme-carton}, products: {TV-32: {part: AC-32}}}
steps:
  boards: {kind: parts, parts: {main-board: 'MB[0-9]{4}'}}
  look: {kind: visual, defects: {dark-dot: {max: 3}}}
  hi-pot: {kind: tester, limits: {leakage: {max: 5, unit: mA}}}
  edid: {kind: route, route: read-edid, limits: {width: {min: 70, unit: cm}}}
processes:
  TV-32: [look, boards, hi-pot, edid, power-on, vcom, final-test]
  KIT-32: [boards, hi-pot]
  SOAK-32: [aging]
instructions:
  boards: Wear the wrist strap.
references:
  GOLDEN-PANEL-1: {model: PLANT-32, values: {contrast: {value: 4000, tolerance: 25%}}}
inspection: {pattern-settle-ms: 20}
stations:
  - {id: IN, kind: identify}
  - {id: LOOK, kind: visual}
  - {id: BOARDS, kind: parts}
  - {id: EDID, kind: route}
  - id: POWER
    kind: power-on
    bridge: "i2cdriver:@POWER/bridge@"
    patterns:
      use: "text:@POWER/patterns@"
      reply: OK
      identify: "ID?"
      commands: {black: SHOW black, white: SHOW white, red: SHOW red, green: SHOW green,
        blue: SHOW blue, grey: SHOW grey, h-stripe: SHOW h-stripe, flicker: SHOW flicker}
  - id: VCOM
    kind: vcom
    bridge: "i2cdriver:@VCOM/bridge@"
    patterns:
      use: "text:@VCOM/patterns@"
      reply: OK
      identify: "ID?"
      commands: {black: SHOW black, white: SHOW white, red: SHOW red, green: SHOW green,
        blue: SHOW blue, grey: SHOW grey, h-stripe: SHOW h-stripe, flicker: SHOW flicker}
    meter: "ca310:@VCOM/meter@"
  - id: RACK
    kind: rack
    slots: 8
    bridge: "i2cdriver:@RACK/bridge@"
    patterns:
      use: "text:@RACK/patterns@"
      reply: OK
      identify: "ID?"
      commands: {black: SHOW black, white: SHOW white, red: SHOW red, green: SHOW green,
        blue: SHOW blue, grey: SHOW grey, h-stripe: SHOW h-stripe, flicker: SHOW flicker}
  - {id: ROOM, kind: room}
  - id: FINAL
    kind: final-test
    bridge: "i2cdriver:@FINAL/bridge@"
    patterns:
      use: "text:@FINAL/patterns@"
      reply: OK
      identify: "ID?"
      commands: {black: SHOW black, white: SHOW white, red: SHOW red, green: SHOW green,
        blue: SHOW blue, grey: SHOW grey, h-stripe: SHOW h-stripe, flicker: SHOW flicker}
    meter: {use: "ca310:@FINAL/meter@", id: CA310-01}
  - id: PACK
    kind: packing
    scale: "sics:@PACK/scale@"
    printer: "zpl:@PACK/printer@"
  - {id: DOCK, kind: dock}
