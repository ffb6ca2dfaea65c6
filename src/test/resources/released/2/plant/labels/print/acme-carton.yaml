width-mm: 100
height-mm: 60
required: [order]
longest: {order: 12, customer-part: 12}
elements:
  - {text: "{order} {customer-part}", x: 5, y: 4, width: 90, height: 5}
  - {code128: "{label}", x: 5, y: 20, width: 90, height: 15}
