# For a product whose serial the line issues.
width-mm: 80
height-mm: 30
elements:
  - {text: "{product}", x: 6, y: 2, width: 48, height: 6}
  - {text: "{emulated}", x: 58, y: 3, height: 4}
  - {code128: "{serial}", x: 6, y: 10, width: 68, height: 11}
  - {text: "S/N {serial}", x: 6, y: 23, height: 5}
