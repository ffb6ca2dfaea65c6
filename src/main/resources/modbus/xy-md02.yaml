# The XY-MD02 thermometer and hygrometer. That its temperature is signed is not confirmed.
celsius: {input: 1, scale: 0.1, type: int16}
humidity: {input: 2, scale: 0.1}
