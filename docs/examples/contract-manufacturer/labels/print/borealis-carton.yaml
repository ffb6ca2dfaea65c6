# This customer reads GS1 data: its order, the lot, the count, the date and our carton's number.
width-mm: 100
height-mm: 75
longest: {order: 20, customer-part: 20, job: 20, lots: 20, address: 100}
elements:
  - {text: "{customer}", x: 5, y: 3, width: 90, height: 7}
  - {text: "{address}", x: 5, y: 11, width: 90, height: 3.6, lines: 2}
  - {line: 0.3, x: 5, y: 20, width: 90}
  - {text: "{customer-part}", x: 5, y: 23, width: 58, height: 7}
  - {text: "{quantity} × {model}", x: 5, y: 32, width: 58, height: 4.5}
  - {text: "Order {order}", x: 5, y: 38, width: 58, height: 4}
  - {text: "Lots {lots}", x: 5, y: 43, width: 58, height: 4}
  - datamatrix: "(241){customer-part}(400){order}(10){job}(11){date}(30){quantity}(3101){net-kg}(91){id}"
    format: gs1
    x: 67
    y: 22
    width: 28
  - {gs1: "(91){id}(30){quantity}", x: 8, y: 52, width: 84, height: 14}
  - {text: "(91) {id} (30) {quantity}", x: 8, y: 67.5, width: 58, height: 4}
  - {text: "{emulated}", x: 72, y: 67.5, height: 4}
