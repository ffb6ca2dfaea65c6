# A defect's code, such as DEFECT/DARK-DOT. The screen's map adds its place, in thousandths.
kind: defect
pattern: 'DEFECT/(?<id>[0-9A-Z-]{1,30})(/(?<x>\d{1,3})/(?<y>\d{1,3}))?'
