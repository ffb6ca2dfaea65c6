# The barcode on a shipment's page and documents, such as SHIP/S-00000012.
kind: shipment
pattern: 'SHIP/(?<id>S-\d{8})'
