# The label that PanelLine issues for a closed carton, such as C-00000012/P500QVN04.0/18.
kind: carton
pattern: '(?<id>C-\d{8})/(?<model>[^/]+)/(?<quantity>\d{1,4})'
typed: '(?<id>C-\d{8})'
