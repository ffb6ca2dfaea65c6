model: P650QVN01.0
description: 65" 4K LED module
datasheet: AUO preliminary specification, revision 04, 2014-08-05
preliminary: true
input: V-by-One
frame-rate-hz: 120
backlight: det

power: # sections 3.6 and 3.7.3
  vdd-to-signal-ms: {min: 10} # t2-1
  signal-to-backlight-ms: 670 # t3
  backlight-supply-to-enable-ms: 470 # T1 + T2 + T3
  off-before-on-ms: 500 # t7

aging-minutes: 60 # the datasheet has none; this is P500QVN04.0's "over 1 hour"
warm-up-minutes: 45 # section 4

limits: # sections 2, 3.1.1, 3.7.1 and 4
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {max: 4}
  vdd-current-white: {typ: 1.1, max: 4}
  vdd-current-h-stripe: {max: 4}
  backlight-voltage: {min: 22.8, typ: 24, max: 25.2}
  backlight-current: {typ: 5.75, max: 6.25}
  ambient-temperature: {min: 5, max: 40} # section 9.3
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 80}
  wet-bulb: {max: 39}
  white-luminance: {min: 360, typ: 450}
  contrast: {min: 3200, typ: 4000}
  uniformity: {max: 1.33}
  white-x: {min: 0.250, typ: 0.280, max: 0.310}
  white-y: {min: 0.260, typ: 0.290, max: 0.320}
  red-x: {min: 0.610, typ: 0.640, max: 0.670}
  red-y: {min: 0.300, typ: 0.330, max: 0.360}
  green-x: {min: 0.270, typ: 0.300, max: 0.330}
  green-y: {min: 0.570, typ: 0.600, max: 0.630}
  blue-x: {min: 0.120, typ: 0.150, max: 0.180}
  blue-y: {min: 0.020, typ: 0.050, max: 0.080}

former-limits: # of release 1, which a plant's files may still hold
  ambient-temperature: {min: 0, max: 50}

packing:
  panel-kg: 24.6
  panels-per-carton: 5
  carton-kg: 135
  cartons-per-pallet: 3
  empty-pallet-kg: 20
  air: {panels: 15, kg: 425}
  sea: {panels: 30, kg: 850}

laboratory:
  response time: typ 5.5 ms, grey to grey
  viewing angle: typ 89° each way, at a contrast over 10
  VDD inrush: max 7 A
  VDD rise time: 0.4 to 30 ms
  signal timing: clock 66 to 75 MHz, 94 to 122 Hz, 240 to 278.4 kHz
  backlight inrush: max 14.7 A
  dimming: PWM of 5 to 100 %, at 140 to 240 Hz
  VDD ripple: max 5 % of VDD
  spike noise: max ±200 mV
  signal levels: V-by-One thresholds, skew and eye; control inputs 2.7 to 3.3 V high, 0 to 0.6 V low
  T-con temperature: max 85 °C
  driver temperature: max 100 °C
  backlight supply: rise of at least 20 ms; a dip for max 1 s
  backlight control: levels and currents of its enable, dimming and status pins
  condensation: none
  storage: -20 to 60 °C; 5 to 35 °C for a long time
  colour gamut: typ 72 % of NTSC
  LED life: 35,000 hours
  operating time: under 14 hours a day
  optical conditions: a dark room at 25 °C, from 50 cm
  electrical conditions: currents hold at 25 °C
  dimensions: as drawn
  reliability and standards: type tests of heat, cold, vibration and drop; safety and EMC

contradictions:
  - says: A pallet holds 5 cartons and 25 panels, but also 15 panels by air at 425 kg.
    used: 3 cartons, as 3 × 135 + 20 = 425 kg, and only three fit the pallet.
  - says: It is preliminary, and marks colour and weight as TBD.
    used: The values as given, flagged as preliminary.
  - says: The 4 A maximum is for a heavy pattern that it does not show.
    used: 4 A for every pattern.
  - says: It may run at 0 to 50 °C in section 2, but normal operation is 5 to 40 °C in sections 9.2 and 9.3.
    used: 5 to 40 °C.
  - says: Humidity may reach 90 % in the ratings, and 80 % in a note.
    used: 80 %.
  - says: The backlight's current is given after 45 minutes on.
    used: Its maximum holds from the start, as it also guards the panel.
