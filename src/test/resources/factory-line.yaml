# The settings of Factory that name no address.
inspection: {all-points-every: 3}
steps:
  sticker: {kind: label-check, least: 17}
  long-sticker: {kind: label-check, least: 40}
  edid: {kind: route, route: read-edid, timeout-seconds: 2,
    limits: {checksum: {min: 0, max: 0}, width: {min: 100, unit: cm}}}
  boards: {kind: parts, parts: {t-con: 'TC[0-9]{8}', main-board: '[0-9A-Z]{12}'}}
  hi-pot: {kind: tester, folder: hi-pot, settle-seconds: 1, limits: {leakage: {max: 5, unit: mA}}}
  look: {kind: visual, patterns: [black, white], defects: {bright-dot: {max: 0}, dark-dot: {max: 1}}}
instructions:
  look: {text: 'Stand <1 m> away', picture: look.png}
limits:
  CELL-LIMITED:
    contrast: {min: 3400, margin: 150}
    vdd-current-black: {max: 0.9, deviation: DEV-7}
references:
  GOLDEN-1: {model: P650QVN01.0, warm-up-minutes: 0, values: {white-luminance: {value: 500, tolerance: 3%}}}
  GOLDEN-OLD: {model: P650QVN01.0, calibration-due: 2027-01-01, values: {white-x: {value: 0.313, tolerance: 0.003}}}
  GOLDEN-CELL: {model: P500QVN04.0, values: {flicker: {value: 5, tolerance: 5}}}
shifts: {day: '06:00-18:00', night: '18:00-06:00'}
origin: VN
shipper: Test plant, Hai Phong
products:
  SIGN: {model: CELL-SMALL, serial: 'SG{yy}{ww}{n:6}', gtin: '9521234000013', labels: {unit: display},
    packing: {panels-per-carton: 1, cartons-per-pallet: 3}}
  TINY: {model: CELL-SMALL, serial: 'T-{n:1}'}
  BOXED: {model: CELL-SMALL, pre-printed: {serial: 'PS[0-9]{6}', carton: 'OC[0-9]{6}', pallet: 'OP[0-9]{6}'}}
  PAIR: {model: CELL-SMALL}
customers:
  ACME: {name: Acme Signs, address: 'Dock 7, Rotterdam', products: {PAIR: {part: AC-2, labels: {carton: acme-carton}}}}
  BOREALIS: {name: 北方显示, address: Tampere, labels: {carton: borealis-carton}}
processes:
  SIGN: []
  TINY: []
  BOXED: []
  PAIR: []
  CELL-UNTRIMMED: [power-on, final-test]
  CELL-UNTESTED: []
  CELL-SMALL: [sticker]
  CELL-ROUTED: [edid]
  CELL-STICKERED: [sticker, power-on]
  DISPLAY: [boards, hi-pot, aging, look]
