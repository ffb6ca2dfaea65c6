# AUO's part number on a carton, such as 93.50P08.000.
kind: part-number
pattern: '(?<id>\d\d\.\d\d[A-Z][0-9A-Z]{2}\.[0-9A-Z]{3})'
