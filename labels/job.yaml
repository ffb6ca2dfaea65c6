kind: job
pattern: 'JOB/(?<id>.{1,64})'
