# A made-up cell with an STVM100. Take every value from your own datasheet.
model: EXAMPLE-32
description: 32" open cell, made up for this example
datasheet: none
input: LVDS
frame-rate-hz: 60
backlight: none

power:
  vdd-to-signal-ms: {min: 1, max: 50}
  signal-to-backlight-ms: 500
  off-before-on-ms: 1000

vcom:
  chip: stvm100
  after-power-on-ms: 500
  before-power-off-ms: 100

aging-minutes: 60
warm-up-minutes: 30

limits:
  vdd-voltage: {min: 10.8, typ: 12, max: 13.2}
  vdd-current-white: {typ: 0.4, max: 0.6}
  ambient-temperature: {min: 0, max: 50}
  surface-temperature: {max: 65}
  humidity: {min: 10, max: 85}
  contrast: {min: 2400, typ: 3000}

packing:
  panel-kg: 0.9
  panels-per-carton: 10
  carton-kg: 11
  cartons-per-pallet: 2
  empty-pallet-kg: 12
  air: {panels: 20, kg: 34}
  sea: {panels: 40, kg: 68}
