model: T650HVN04.1
aliases: [T650HVN04.0, T650HVN04 V1]
part-number: 97.65T06.XXX # X stands for any character
description: 65" FHD LED module
datasheet: AUO product specification, 2013
input: LVDS
frame-rate-hz: 120
backlight: det

power: # "Power Sequence for LCD"
  vdd-to-signal-ms: {min: 0.1, max: 50} # t2
  signal-to-backlight-ms: 450 # t3
  backlight-supply-to-enable-ms: 0 # the datasheet has none
  off-before-on-ms: 500 # t7

aging-minutes: 60 # the datasheet has none; this is P500QVN04.0's "over 1 hour"
warm-up-minutes: 45 # section 4

limits: # sections 2, 3.1.1, 3.7.1 and 4
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {max: 1.93}
  vdd-current-white: {typ: 1.56, max: 1.93}
  backlight-voltage: {min: 22.8, typ: 24, max: 25.2}
  backlight-current: {typ: 8.00, max: 8.89}
  ambient-temperature: {min: 0, max: 50}
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 80}
  wet-bulb: {max: 39}
  white-luminance: {min: 240, typ: 300}
  contrast: {min: 3200, typ: 4000}
  uniformity: {max: 1.3}
  white-x: {min: 0.245, typ: 0.275, max: 0.305}
  white-y: {min: 0.255, typ: 0.285, max: 0.315}
  red-x: {min: 0.600, typ: 0.630, max: 0.660}
  red-y: {min: 0.300, typ: 0.330, max: 0.360}
  green-x: {min: 0.290, typ: 0.320, max: 0.350}
  green-y: {min: 0.590, typ: 0.620, max: 0.650}
  blue-x: {min: 0.120, typ: 0.150, max: 0.180}
  blue-y: {min: 0.010, typ: 0.040, max: 0.070}

packing:
  panel-kg: 28.58
  panels-per-carton: 4
  carton-kg: 124
  cartons-per-pallet: 3
  empty-pallet-kg: 20
  air: {panels: 12, kg: 392}
  sea: {panels: 24, kg: 784}

laboratory:
  response time: typ 8 ms, grey to grey
  viewing angle: typ 89° each way, at a contrast over 10
  VDD inrush: max 7.5 A
  VDD rise time: 0.4 to 30 ms
  signal timing: clock 64.8 to 80.74 MHz, 94 to 122 Hz, 120 to 139.2 kHz
  backlight inrush: max 16 A
  dimming: PWM of 0 to 100 %, at 110 to 240 Hz
  spike noise: max ±200 mV
  signal levels: LVDS of 200 to 600 mV, with its margins; control inputs 2.7 to 3.3 V high, 0 to 0.6 V low
  backlight-off current: max 0.1 A
  backlight control: levels and currents of its enable, dimming and status pins
  condensation: none
  storage: -20 to 60 °C; 5 to 35 °C for a long time
  colour gamut: typ 72 % of NTSC
  LED life: 30,000 hours
  optical conditions: a dark room at 25 °C, from 50 cm
  electrical conditions: currents hold at 25 °C
  dimensions: as drawn
  reliability and standards: type tests of heat, cold, vibration and drop; safety and EMC

contradictions:
  - says: Its labels read T650HVN04.0 and T650HVN04 V1.
    used: Both are aliases.
  - says: The text says two LVDS channels, but the connectors and the timing table have four.
    used: Four. Set up the pattern generator for them.
  - says: Dimming is 0 to 100 % in the table, and 5 to 100 % at the pin.
    used: The line does not dim.
  - says: VDD current is given for the white pattern only.
    used: The same maximum for black. No stripe pattern is shown.
  - says: Humidity may reach 90 % in the ratings, and 80 % in a note.
    used: 80 %.
  - says: The backlight's current is given after 45 minutes on.
    used: Its maximum holds from the start, as it also guards the panel.
  - says: The backlight may draw 8.89 A, but only 213.3 W.
    used: 213.36 W, which is that current at 24 V.
