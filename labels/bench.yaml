# A VCOM bench of the batch calibrator, such as BENCH/VCOM-1.
kind: bench
pattern: 'BENCH/(?<id>[0-9A-Z-]+)'
