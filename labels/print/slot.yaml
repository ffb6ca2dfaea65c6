width-mm: 70
height-mm: 25
elements:
  - {text: "{rack}  {slot}", x: 5, y: 2, height: 7}
  - {code128: "{label}", x: 5, y: 10, width: 60, height: 12}
