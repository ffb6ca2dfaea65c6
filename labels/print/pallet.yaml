width-mm: 100
height-mm: 150
elements:
  - {text: "{model}", x: 8, y: 6, height: 12}
  - {text: "{quantity} panels in {cartons} cartons", x: 8, y: 21, height: 7}
  - {text: "Job {job}", x: 8, y: 33, height: 5}
  - {text: "Lot {lot}", x: 8, y: 39, height: 5}
  - {text: "Load {load}, by {freight}", x: 8, y: 45, height: 5}
  - {text: "{date}", x: 8, y: 51, width: 28, height: 5}
  - {text: "{remainder}", x: 38, y: 51, width: 28, height: 5}
  - {text: "{emulated}", x: 69, y: 51, height: 5}
  - {code128: "{id}", x: 8, y: 62, width: 84, height: 22}
  - {text: "{id}", x: 8, y: 86, height: 9}
  - {gs1: "00{sscc}", x: 10, y: 102, width: 80, height: 32}
  - {text: "SSCC (00) {sscc}", x: 10, y: 136, width: 78, height: 5.5}
