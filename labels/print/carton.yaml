# Millimetres from the top left. An element with an empty field is left out.
width-mm: 100
height-mm: 60
elements:
  - {text: "{model}", x: 6, y: 4, width: 58, height: 9}
  - {text: "QTY {quantity}", x: 67, y: 4, height: 9}
  - {text: "Job {job}", x: 6, y: 15, width: 58, height: 4}
  - {text: "{date}", x: 67, y: 15, height: 4}
  - {text: "Lot {lot}", x: 6, y: 20, width: 58, height: 4}
  - {text: "P/N {part}", x: 67, y: 20, height: 4}
  - {code128: "{label}", x: 6, y: 27, width: 88, height: 19}
  - {text: "{id}", x: 6, y: 49, width: 40, height: 7}
  - {text: "{remainder}", x: 48, y: 50, width: 23, height: 4}
  - {text: "{emulated}", x: 74, y: 50, height: 4}
