kind: pallet
pattern: '(?<id>P-\d{8})'
