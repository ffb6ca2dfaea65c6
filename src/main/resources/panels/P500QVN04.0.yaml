model: P500QVN04.0
description: 50" 4K open cell
datasheet: AUO final specification, 2022-11-22
input: V-by-One
frame-rate-hz: 60
backlight: none

power: # section 5.3
  vdd-to-signal-ms: {min: 40} # t2
  signal-to-backlight-ms: 640 # t3; the backlight is the fixture's light box
  off-before-on-ms: 1000 # t7

vcom: # appendix I
  chip: auo
  after-power-on-ms: 640 # t10
  before-power-off-ms: 150 # t11

aging-minutes: 60 # section 8.3: "over 1 hour"
warm-up-minutes: 45 # section 3

limits: # sections 2, 3 and 4.1
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {typ: 0.7, max: 0.84}
  vdd-current-white: {typ: 0.74, max: 0.89}
  vdd-current-h-stripe: {typ: 1.51, max: 1.81}
  ambient-temperature: {min: 0, max: 50}
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 90}
  wet-bulb: {max: 39}
  contrast: {min: 3200, typ: 4000}

reference: # under illuminant C
  white-x: {min: 0.265, typ: 0.295, max: 0.325}
  white-y: {min: 0.325, typ: 0.355, max: 0.385}
  red-x: {min: 0.634, typ: 0.664, max: 0.694}
  red-y: {min: 0.298, typ: 0.328, max: 0.358}
  green-x: {min: 0.245, typ: 0.275, max: 0.305}
  green-y: {min: 0.566, typ: 0.596, max: 0.626}
  blue-x: {min: 0.104, typ: 0.134, max: 0.164}
  blue-y: {min: 0.084, typ: 0.114, max: 0.144}

packing:
  panel-kg: 2.03
  panels-per-carton: 18
  carton-kg: 39.68
  cartons-per-pallet: 8
  empty-pallet-kg: 16.7
  air: {panels: 144, kg: 336.23}
  sea: {panels: 288, kg: 672.46}

laboratory:
  response time: typ 8 ms, max 16 ms, grey to grey
  viewing angle: typ 89° each way, at a contrast over 10
  VDD inrush: max 5 A
  VDD rise time: 0.4 to 30 ms
  signal timing: clock 66 to 77 MHz, 47 to 63 Hz, 120 to 139.2 kHz
  VDD ripple: max 5 % of VDD
  signal levels: V-by-One thresholds, skew and eye; control inputs 2.7 to 3.6 V high, 0 to 0.6 V low
  I2C timing: rise and fall max 0.3 µs
  T-con temperature: max 85 °C
  driver temperature: max 100 °C
  condensation: none
  storage: -20 to 60 °C; 5 to 35 °C and 35 to 75 % advised
  transmittance: typ 5.0 %
  optical conditions: a dark room at 25 °C, from 50 cm, over AUO's backlight
  electrical conditions: currents hold at 25 °C
  dimensions: as drawn

contradictions:
  - says: Colour is computed under illuminant C, as the cell has no backlight.
    used: Colour is recorded, and judged only against limits that the plant sets for its light box.
  - says: Control signals are due 20 to 50 ms after VDD (t8), yet WP only matters for I2C, which starts at 640 ms.
    used: WP stays low, as when it is not connected, and is high only while the VCOM is trimmed.
  - says: The step interval and the flicker pattern are only in figures, and there is no flicker limit.
    used: Plant settings, with defaults of 100 ms to settle, 120 ms after a store or reset, half-grey dots and 10 % FMA.
  - says: It may run at 0 to 50 °C, and section 8.4 recommends 15 to 35 °C.
    used: 0 to 50 °C, as the other is advice. A plant can set it as its own limit.
  - says: The stripe pattern may draw 1.81 A, but only 21.71 W.
    used: 21.72 W, which is that current at 12 V.
