# The datasheets show no serial on AUO's cartons, so this is a plant's own sticker, such as BOX/4711.
kind: supplier-carton
pattern: 'BOX/(?<id>[0-9A-Z.-]{1,40})'
