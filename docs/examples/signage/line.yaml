# A signage assembler builds its own displays from 65" modules. It has no slot board and no light meter.
# To see it work:  ./panelline demo --line docs/examples/signage/line.yaml
name: Signage assembly
time-zone: Europe/Amsterdam

default-freight: road
origin: NL
shipper: Signage assembly, Unit 4, Eindhoven

products:
  SIGN-65: # the ERP's item number
    model: P650QVN01.0
    description: 65" signage display
    gtin: "9521234000013"
    serial: 'D65{yy}{ww}{n:5}'
    labels: {unit: display} # labels/print/display.yaml
    packing: {panels-per-carton: 1, cartons-per-pallet: 6, panel-kg: 38, carton-kg: 44.5}

customers:
  METRO: {name: Metro Screens, address: "Gate 2, Antwerp"}

mes:
  connectors:
    erp: # the ERP exports its orders as a spreadsheet
      type: sftp
      url: sftp://erp.example
      host-key: SHA256:put-your-servers-here # "doctor" shows the one that it meets
      auth: {type: key, user: line, key: line-key}
      jobs: orders
    broker:
      type: mqtt
      url: mqtts://broker.example
      auth: {type: basic, user: line, password: {env: MQTT_PASSWORD}}
      results: results/{type}
      results-format: json

steps:
  boards: {kind: parts, parts: {main-board: 'MB[0-9]{8}', power-supply: 'PS-[0-9A-F]{10}'}}
  hi-pot:
    kind: tester
    folder: hi-pot # the tester saves its files here; it could also post them to the API
    limits: {leakage: {max: 5, unit: mA}, earth-resistance: {max: 0.1, unit: Ω}}
  look:
    kind: visual
    patterns: [black, white, grey] # from the display's own test menu
    defects: {bright-dot: {max: 0}, dark-dot: {max: 3}, mura: {max: 0}, scratch: {max: 0}}

processes:
  SIGN-65: [boards, hi-pot, aging, look]

aging:
  required-minutes: 240

instructions:
  boards: Wear the wrist strap. Scan each board before you screw the cover on.
  look: |
    Stand 1 m from the screen, with the room light off.
    Count two dots that touch as two.

stations:
  - {id: IDENTIFY, kind: identify, printer: "zpl:tcp://printer.example:9101"}
  - {id: BOARDS, kind: parts}
  - {id: ROOM, kind: room}
  - {id: LOOK, kind: visual}
  - {id: PACKING, kind: packing, scale: typed, printer: "zpl:tcp://printer.example:9100"}
  - {id: DOCK, kind: dock}
