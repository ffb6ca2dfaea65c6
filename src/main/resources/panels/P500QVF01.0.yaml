model: P500QVF01.0
part-number: 93.50P08.000
description: 50" 4K LED module
datasheet: AUO product specification, revision 1.2, 2019
input: V-by-One
frame-rate-hz: 60
backlight: det

power: # section 6.7
  vdd-to-signal-ms: {min: 40} # t2
  signal-to-backlight-ms: 640 # t3
  backlight-supply-to-enable-ms: 770 # T1 + T2 + T3
  off-before-on-ms: 1000 # t7

aging-minutes: 60 # the datasheet has none; this is P500QVN04.0's "over 1 hour"
warm-up-minutes: 45 # section 2

limits: # sections 2, 5, 6.1 and 6.8.1
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {typ: 0.83, max: 1.00}
  vdd-current-white: {typ: 2.45, max: 2.99}
  vdd-current-h-stripe: {typ: 1.9, max: 2.28} # the "heavy load pattern"
  backlight-voltage: {min: 22.8, typ: 24, max: 25.2}
  backlight-current: {typ: 2.75, max: 2.99}
  ambient-temperature: {min: 0, max: 40} # section 9-3
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 90}
  wet-bulb: {max: 39}
  white-luminance: {min: 400, typ: 500}
  contrast: {min: 3200, typ: 4000}
  uniformity: {max: 1.33}
  white-x: {min: 0.250, typ: 0.280, max: 0.310}
  white-y: {min: 0.260, typ: 0.290, max: 0.320}
  red-x: {min: 0.624, typ: 0.654, max: 0.684}
  red-y: {min: 0.304, typ: 0.334, max: 0.364}
  green-x: {min: 0.283, typ: 0.313, max: 0.343}
  green-y: {min: 0.588, typ: 0.618, max: 0.648}
  blue-x: {min: 0.121, typ: 0.151, max: 0.181}
  blue-y: {min: 0.034, typ: 0.064, max: 0.094}

former-limits: # of release 1, which a plant's files may still hold
  ambient-temperature: {min: 0, max: 50}

packing:
  panel-kg: 12.5
  panels-per-carton: 4
  carton-kg: 48
  cartons-per-pallet: 3
  empty-pallet-kg: 16.7
  air: {panels: 12, kg: 160.7}
  sea: {panels: 12, kg: 160.7}
  weight-only-warns: true

laboratory:
  response time: typ 8 ms, grey to grey
  viewing angle: typ 89° each way, at a contrast over 10
  VDD inrush: max 5 A
  VDD rise time: 0.4 to 30 ms
  signal timing: clock 66 to 77 MHz, 47 to 63 Hz, 120 to 139.2 kHz
  backlight inrush: max 4.2 A
  dimming: PWM of 10 to 100 %, at 18 to 20 kHz
  VDD ripple: max 5 % of VDD
  spike noise: max ±200 mV
  signal levels: V-by-One thresholds, skew and eye; control inputs 2.7 to 3.6 V high, 0 to 0.6 V low
  backlight-off current: max 0.1 A
  backlight supply: rise of at least 20 ms; a dip to 80 % for max 10 ms
  backlight control: levels and currents of its enable, dimming and status pins
  condensation: none
  storage: -20 to 60 °C; 5 to 35 °C for a long time
  colour gamut: typ 72 % of NTSC
  LED life: typ 70,000 hours
  optical conditions: a dark room at 25 °C, from 50 cm
  electrical conditions: currents hold at 25 °C
  dimensions: as drawn
  reliability and standards: type tests of heat, cold, vibration and drop; safety and EMC

contradictions:
  - says: It gives I2C timing and WP notes, but pins 18 to 20 are not connected and there is no procedure.
    used: No I2C.
  - says: A carton of 48 kg holds four panels of 12.5 kg.
    used: The weight only warns, until the plant sets its own.
  - says: It gives one load, without naming air or sea.
    used: One pallet of 12 for both.
  - says: The white pattern may draw 2.99 A, but only 35.28 W, which is 2.94 A at 12 V.
    used: The current, 2.99 A, and so 35.88 W. Likewise 12 W for black and 71.76 W for the backlight, given as 11.95 and 71.8.
  - says: It may run at 0 to 50 °C in section 5, but section 9-3 requires 0 to 40 °C.
    used: 0 to 40 °C.
  - says: The backlight's current is given after 45 minutes on.
    used: Its maximum holds from the start, as it also guards the panel.
