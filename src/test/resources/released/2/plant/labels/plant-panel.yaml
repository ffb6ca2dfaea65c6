kind: panel
pattern: 'SN:(?<serial>[A-Z]+\d)/(?<lot>LOT\d)'
models: [PLANT-32]
