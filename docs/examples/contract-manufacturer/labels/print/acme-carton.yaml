# This customer reads the electronics industry's Data Matrix, and each carton's serials from a QR code.
# To see it:  ./panelline labels preview acme-carton --line docs/examples/contract-manufacturer/line.yaml
width-mm: 100
height-mm: 100
longest: {order: 20, customer-part: 20, job: 20, lots: 40, address: 100}
elements:
  - {box: 0.4, x: 2, y: 2, width: 96, height: 96}
  - {image: acme.png, x: 5, y: 4, width: 16}
  - {text: "{customer}", x: 25, y: 4, width: 70, height: 6}
  - {text: "{address}", x: 25, y: 11, width: 70, height: 3.6, lines: 2}
  - {line: 0.4, x: 2, y: 22, width: 96}
  - {text: "(K) Order {order}", x: 5, y: 25, width: 54, height: 4}
  - {text: "(P) Part {customer-part}", x: 5, y: 30, width: 54, height: 4}
  - {text: "(1P) Supplier's part {part}", x: 5, y: 35, width: 54, height: 4}
  - {text: "(Q) Quantity {quantity}", x: 5, y: 40, width: 54, height: 4}
  - {text: "(1T) Lots {lots}", x: 5, y: 45, width: 54, height: 4}
  - {text: "(9D) {week}   (4L) {origin}", x: 5, y: 50, width: 54, height: 4}
  - datamatrix: "(K){order}(P){customer-part}(1P){part}(Q){quantity}(1T){lots}(9D){week}(4L){origin}(3S){id}"
    format: ecia
    x: 62
    y: 24
    width: 33
  - {line: 0.4, x: 2, y: 58, width: 96}
  - {text: "{id}", x: 5, y: 62, width: 50, height: 8}
  - {text: "{model}", x: 5, y: 72, width: 50, height: 5}
  - {text: "Net {net-kg} kg, gross {gross-kg} kg", x: 5, y: 79, width: 50, height: 3.6}
  - {text: "{remainder}", x: 5, y: 85, width: 50, height: 4}
  - {text: "{emulated}", x: 5, y: 91, width: 50, height: 4}
  - {qr: "{serials}", x: 60, y: 60, width: 36}
