kind: badge
pattern: 'BADGE/(?<id>[0-9A-Z.-]{1,40})'
