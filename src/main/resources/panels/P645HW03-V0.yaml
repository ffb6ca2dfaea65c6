model: P645HW03 V0
description: 64.5" FHD CCFL module
datasheet: AUO final specification, revision 3.0, 2011-01-07
input: LVDS
frame-rate-hz: 60
backlight: fb

power: # section 3.7
  vdd-to-signal-ms: {min: 0.1, max: 50} # t2
  signal-to-backlight-ms: 450 # t3
  backlight-supply-to-enable-ms: 770 # T1 + T2 + T3
  off-before-on-ms: 500 # t7

aging-minutes: 60 # the datasheet has none; this is P500QVN04.0's "over 1 hour"
warm-up-minutes: 60 # section 4

limits: # sections 2, 3.1.1, 3.6 and 4
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {max: 1.1}
  vdd-current-white: {typ: 0.58, max: 1.1}
  backlight-voltage: {min: 21.6, typ: 24, max: 26.4}
  backlight-current: {min: 15.2, typ: 16.2, max: 17.2}
  ambient-temperature: {min: 0, max: 50}
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 80}
  wet-bulb: {max: 39}
  white-luminance: {min: 550, typ: 700}
  contrast: {min: 3000, typ: 4000}
  uniformity: {max: 1.3}
  white-x: {min: 0.250, typ: 0.280, max: 0.310}
  white-y: {min: 0.260, typ: 0.290, max: 0.320}
  red-x: {min: 0.610, typ: 0.640, max: 0.670}
  red-y: {min: 0.300, typ: 0.330, max: 0.360}
  green-x: {min: 0.260, typ: 0.290, max: 0.320}
  green-y: {min: 0.570, typ: 0.600, max: 0.630}
  blue-x: {min: 0.120, typ: 0.150, max: 0.180}
  blue-y: {min: 0.030, typ: 0.060, max: 0.090}

packing:
  panel-kg: 30 # the datasheet's maximum
  panels-per-carton: 6
  carton-kg: 198
  cartons-per-pallet: 2
  empty-pallet-kg: 20
  air: {panels: 12, kg: 416}
  sea: {panels: 24, kg: 832}

laboratory:
  response time: typ 8 ms, grey to grey; max 25 ms rising and 10 ms falling
  viewing angle: typ 89° each way, at a contrast over 10
  VDD inrush: max 4.5 A
  VDD rise time: 0.4 to 30 ms
  signal timing: clock 50 to 82 MHz, 47 to 63 Hz, 60 to 73 kHz
  backlight inrush: max 26.3 A
  dimming: PWM of 30 to 100 %, at 140 to 240 Hz
  spike noise: max ±200 mV
  signal levels: LVDS of 200 to 600 mV, with its margins; control inputs 2.7 to 3.3 V high, 0 to 0.6 V low
  inverter frequency: 40 to 44 kHz
  backlight supply: rise of at least 20 ms; a dip for max 10 ms
  backlight control: levels and currents of its enable, dimming and status pins
  condensation: none
  storage: -20 to 60 °C; 5 to 35 °C for a long time
  colour gamut: typ 72 % of NTSC
  lamp life: min 50,000 hours
  operating time: 18 hours a day advised
  optical conditions: a dark room at 25 °C, from 50 cm
  electrical conditions: currents hold at 25 °C
  dimensions: as drawn
  reliability and standards: type tests of heat, cold, vibration and drop; safety and EMC

contradictions:
  - says: Uniformity is over 9 points in the table, and over 5 in its note.
    used: 9 points.
  - says: The colour tolerance is garbled, reading both +0.02 and +0.03.
    used: ±0.03, as for the other models. Confirm it with AUO.
  - says: The backlight draws 16.2 A in section 3.6, and 12.5 A in a note of section 4.
    used: 15.2 to 17.2 A, from section 3.6, which revision 2.0 updated.
  - says: The backlight's values hold after 60 minutes in the heading, and after 45 in its note.
    used: 60 minutes.
  - says: VDD current is given for the white pattern only.
    used: The same maximum for black. No stripe pattern is shown.
  - says: Humidity may reach 90 % in the ratings, and 80 % in a note.
    used: 80 %.
  - says: The backlight's current is given only for a warm panel.
    used: Its minimum holds after the warm-up. Its maximum holds from the start, as it also guards the panel.
  - says: The backlight takes 365 to 413 W.
    used: 364.8 to 412.8 W, which is its current at 24 V.
