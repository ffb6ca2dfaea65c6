# A made-up model. It needs no warm-up, so an aged unit can be finished on the real clock.
model: PLANT-32
description: 32" open cell
datasheet: the plant's own
input: V-by-One
frame-rate-hz: 60
backlight: none
power: {vdd-to-signal-ms: {min: 40}, signal-to-backlight-ms: 50, off-before-on-ms: 100}
vcom:
  address: 0x74
  max-clock-khz: 350
  control-register: 0x00
  code-register: 0x01
  reset: 0x12
  store: 0x0A
  after-power-on-ms: 100
  before-power-off-ms: 20
aging-minutes: 60
warm-up-minutes: 0
limits:
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-black: {typ: 0.5, max: 0.6}
  vdd-current-white: {typ: 0.6, max: 0.7}
  ambient-temperature: {min: 0, max: 50}
  surface-temperature: {max: 65}
  contrast: {min: 3000, typ: 4000}
reference:
  white-x: {min: 0.265, typ: 0.295, max: 0.325}
  white-y: {min: 0.325, typ: 0.355, max: 0.385}
  red-x: {min: 0.634, typ: 0.664, max: 0.694}
  red-y: {min: 0.298, typ: 0.328, max: 0.358}
  green-x: {min: 0.245, typ: 0.275, max: 0.305}
  green-y: {min: 0.566, typ: 0.596, max: 0.626}
  blue-x: {min: 0.104, typ: 0.134, max: 0.164}
  blue-y: {min: 0.084, typ: 0.114, max: 0.144}
packing:
  panel-kg: 1
  panels-per-carton: 2
  carton-kg: 2.5
  cartons-per-pallet: 2
  empty-pallet-kg: 10
  air: {panels: 4, kg: 15}
  sea: {panels: 8, kg: 30}
