# Waveshare's Modbus RTU Relay. For a board of another size, give "channels" in the line file.
channels: 8
switch: {coil: 0}
