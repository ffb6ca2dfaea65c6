# A place in a rack, such as SLOT/RACK-1/07.
kind: slot
pattern: 'SLOT/(?<rack>[0-9A-Z-]+)/(?<slot>\d{1,2})'
