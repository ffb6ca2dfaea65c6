# A carton's weight as an operator types it, such as 39.7 kg.
kind: weight
pattern: '(?<kg>\d{1,4}([.,]\d{1,3})?) ?KG'
