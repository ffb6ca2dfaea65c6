# AUO's panel label: a 12-character unique ID, then four characters for AUO's own use.
# Two datasheets print this form. For the other models it is a default that a plant can change.
kind: panel
pattern: '(?<serial>[0-9A-Z]{12})-(?<internal>[0-9A-Z]{4})'
typed: '(?<serial>[0-9A-Z]{12})'
