# The display's own rating label. Either symbol finds the unit at any station.
width-mm: 80
height-mm: 35
elements:
  - {text: "{product}", x: 5, y: 2, width: 52, height: 6}
  - {text: "{description}", x: 5, y: 9, width: 52, height: 3.2}
  - {datamatrix: "(01){gtin}(21){serial}", format: gs1, x: 61, y: 1, width: 15}
  - {code128: "{serial}", x: 6, y: 17, width: 68, height: 10}
  - {text: "S/N {serial}", x: 6, y: 29, width: 36, height: 4}
  - {text: "Made in {origin}", x: 43, y: 29.5, width: 17, height: 3}
  - {text: "{emulated}", x: 61, y: 29.5, height: 3}
