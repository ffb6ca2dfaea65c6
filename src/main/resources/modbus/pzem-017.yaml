# Peacefair's PZEM-017 DC meter.
volts: {input: 0, scale: 0.01}
amps: {input: 1, scale: 0.01}
