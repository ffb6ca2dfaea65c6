# The chip of AUO's open cells, from appendix I of P500QVN04.0's datasheet.
address: 0x74
max-clock-khz: 350
read: {index: 0x01, data: cccccccx}
adjust: {index: 0x01, data: ccccccc0}
store: {index: 0x00, data: 0x0A}
reload: {index: 0x00, data: 0x12}
