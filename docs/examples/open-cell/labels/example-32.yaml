kind: panel
pattern: 'E32-(?<serial>\d{10})'
models: [EXAMPLE-32]
exclusive: true
