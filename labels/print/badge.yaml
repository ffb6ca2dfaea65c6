width-mm: 85
height-mm: 54
elements:
  - {text: "{id}", x: 6, y: 8, height: 11}
  - {code128: "{label}", x: 6, y: 25, width: 73, height: 20}
