# A line file to copy. Put it in a folder of your own, and check it with:
#   ./panelline doctor --line line.yaml
# Under vcom, aging, inspection and board, every value shown is the default.

name: Line 1
time-zone: Asia/Shanghai # for pages and calibration dates; default: the system's
default-freight: sea # or air, road; for a job that names none
emulated: false # true marks every record as emulated
# gs1-prefix: "9521234" # your GS1 company prefix; pallets then get an SSCC
# gs1-extension: 0 # 0 to 9, an SSCC's first digit; lines that share a prefix each need their own
# lease-seconds: 20 # 6 to 600, where processes share a database; see scaling.md
# scanner-prefixes: ["#"] # what your scanners put before each text

# What you sell, and to whom. See products.md, printing.md and shipping.md.
# origin: VN
# shipper: Your name and address, on delivery notes
# font: fonts/own.ttf # for Chinese in PDFs and on labels; default: the system's
# pre-printed: {carton: 'OC[0-9]{8}', pallet: 'PL[0-9]{6}'}
# products:
#   DSP-65: {model: P650QVN01.0, serial: 'D65{yy}{ww}{n:5}', packing: {panels-per-carton: 1, cartons-per-pallet: 6}}
# customers:
#   ACME: {name: Acme Signs, address: "Dock 7, Rotterdam", labels: {carton: acme-carton}}

# backups: {folder: /mnt/backups, every-hours: 24, keep: 7} # see operations.md
# shifts: {early: '06:00-14:00', late: '14:00-22:00'} # default: a day is one shift
# notify: # see notices.md
#   mail: {server: "smtp://mail.example:25", from: line@plant.example, to: qa@plant.example}
#   webhook: https://chat.example/hooks/line
# references: # see references.md
#   GOLDEN-1: {model: P650QVN01.0, values: {white-luminance: {value: 452, tolerance: 3%}}}

web: # see access.md
  host: 127.0.0.1 # 0.0.0.0 lets other computers in
  # tls: {certificate: cert.pem, key: key.pem}
  # public-url: https://line.example # where a proxy stands in front
  # oidc: {issuer: "https://id.example", client-id: line, client-secret: {env: OIDC}, roles: {qa: auditor}}

mes: # see mes.md; paths are from this file's folder
  # Jobs in
  jobs-url: http://mes.example/jobs
  poll-seconds: 30
  # paging: {by: page, parameter: page, first: 1} # or offset, cursor; default: follow links
  # confirm-url: http://mes.example/confirmations
  # jobs-folder: in
  # settle-seconds: 5
  # done-suffix: .ok
  # encoding: GBK # of files that are not Unicode; default: detected
  # materials: {"4711": P650QVN01.0} # or the name of a table
  # mapping: {job: Auftrag, units: {CTN: 18}} # how your files are read; see jobs.md
  # site: "1010" # or a list; default: every site's orders
  # states: {REL2: released, QA: held} # or cancelled, closed

  # Messages out
  results-url: http://mes.example/results # or results-folder
  # results-format: json # or b2mml; default: as each job came
  # send: [unit-result, load-closed] # default: all but step-result
  # results-template: templates/result.json # your own form; see messages.md
  # accepted-when: {code: 0} # or a regular expression; default: any 2xx that shows no refusal
  # rejected-when: "RC=[1-9]"
  # duplicate-when: already stored
  # folder-marker: .mounted # a file that results-folder must have
  accepts-emulated: false # true only for a test system

  # Asking before a step
  # ask-url: http://mes.example/may-i
  # ask: {steps: [identify, packing], timeout-seconds: 3, on-silence: refuse}

  # SQL, SOAP, SFTP, MQTT, Kafka and SAP; see connectors.md
  # connectors: {broker: {type: mqtt, url: "mqtt://broker.example", results: results}}

  # Both ways
  # auth: {type: basic, user: line, password: {env: MES_PASSWORD}}
  # headers: {X-Api-Key: {file: api-key.txt}}
  # tls: {trust: plant-ca.pem, certificate: line.pem, key: line.key}
  # proxy: http://proxy.example:3128
  timeout-seconds: 30 # for a whole try

# epcis: # see messages.md
#   - name: acme
#     url: https://epcis.example/capture # or folder
#     # As under mes: auth, headers, tls, proxy, rejected-when, duplicate-when, folder-marker, accepts-emulated
#     read-capture-job: true
#     customers: [ACME] # default: every job
#     id-prefix: https://plant.example/

vcom:
  settle-ms: 100 # after an adjustment
  after-command-ms: 120 # after a store or a reset
  max-flicker: 10 # % FMA
  max-drift: 5 # % FMA that flicker may rise between the trim and the final test
  max-stores: 3 # for each panel, ever

aging:
  required-minutes: 60 # may be raised, and never lowered
  sample-seconds: 10
  restart-after-minutes: 10 # a shorter gap pauses the count, and a longer one restarts it
  pattern-seconds: 30
  pattern-settle-ms: 500 # until the panels draw a new pattern's current
  stagger-ms: 250 # between two power-ups in a rack

inspection:
  pattern-settle-ms: 200
  max-cooling-minutes: 5 # that a warm panel may be dark, in all, before its final test
  all-points-every: 1 # N: nine points on every Nth unit, and the centre on the others
  max-retests: 2 # retests, repairs and returns to calibration together
  reasons: [fixture, handling, electrical, optical, cosmetic, investigation, other]

# Your own steps, and what a step's screen shows. See steps.md.
# instructions:
#   look: {text: Stand 1 m from the screen., picture: dots.png}
# steps:
#   boards: {kind: parts, parts: {t-con: 'TC[0-9]{8}'}}
#   hi-pot: {kind: tester, limits: {leakage: {max: 5, unit: mA}}, folder: hi-pot, settle-seconds: 2}
#   look: {kind: visual, patterns: [black, white], defects: {dark-dot: {max: 3}}, timeout-seconds: 240}
#   edid: {kind: route, route: read-edid, limits: {checksum: {min: 0, max: 0}}, timeout-seconds: 60}

# The steps that a model takes, in order. One that is not named takes all that fit it.
# processes:
#   P500QVN04.0: [power-on, vcom, aging, final-test]
#   T650HVN04.1: [] # only identified and packed

# Your own limits, by model. "./panelline models MODEL" lists the names.
# limits:
#   P500QVN04.0:
#     white-x: {min: 0.27, max: 0.32} # for your light box
#     contrast: {min: 3400, margin: 150} # tighter; up to 3550 passes as marginal
#   P650QVN01.0:
#     white-luminance: {min: 340, deviation: DEV-0042} # looser, so it needs a deviation

stations:
  - id: IDENTIFY
    kind: identify
    # Any station may have these, beside its page:
    # scanner: line:/dev/ttyACM2 # a serial or TCP scanner
    # camera-folder: camera # a folder that a fixed camera fills

  - id: POWER-ON
    kind: power-on
    bridge: i2cdriver:/dev/ttyUSB0 # names under /dev/serial/by-id survive a replug
    patterns: page # a browser on the video output that feeds the panel
    # supply: {use: "scpi:tcp://psu.example:5025", channel: 1}

  - id: VCOM
    kind: vcom
    bridge: usb-iss:/dev/ttyACM0
    patterns: {use: page, resolution: 3840x2160}
    meter: {use: "ca310:/dev/ttyUSB1", id: CA310-07, calibration-due: 2027-12-31}

  - id: RACK-1
    kind: rack
    slots: 56
    bridge: i2cdriver:/dev/ttyUSB2
    multiplexers: [0x70, 0x71, 0x72, 0x73, 0x75, 0x76, 0x77] # eight slots each; never 0x74
    board:
      expander: 0x20
      vdd-monitor: 0x40
      backlight-monitor: 0x41 # or "none", for open cells only
      surface-sensor: 0x48
      ambient-sensor: 0x4F
      # multiplexer-reset: 0x27 # the expander on the multiplexers' RESET line
      vdd-shunt-milliohms: 10
      backlight-shunt-milliohms: 2
      vdd-rise-ms: 2 # of your VDD switch
      present-amps: 0.05 # less than this is an empty slot
    patterns:
      use: text:/dev/ttyUSB3
      baud: 9600
      ending: cr # or lf, crlf
      reply: OK # a regular expression
      commands: # these are examples: take them from your generator's manual
        white: PAT 1
        black: PAT 2
        red: PAT 3
        green: PAT 4
        blue: PAT 5
        grey: PAT 6

  # With a fixture of your own in place of our board, see fixtures.md:
  # - {id: VCOM-2, kind: vcom, power-order: fixture, bridge: "i2cdriver:/dev/ttyUSB6", meter: "ca410:/dev/ttyACM3"}

  - id: FINAL
    kind: final-test
    bridge: i2cdriver:/dev/ttyUSB4
    patterns: page
    meter: {use: "ca410:/dev/ttyACM1", id: CA410-02, calibration-due: 2027-12-31}
    # reference-hours: 8 # it then takes no unit unless a reference panel has passed within that time

  # - {id: BOARDS, kind: parts}
  # - {id: ROOM, kind: room} # aging on plain sockets
  # - {id: LOOK, kind: visual} # it may have a bridge and patterns
  # - {id: EDID, kind: route, step: edid}

  - id: PACKING
    kind: packing
    scale: sics:/dev/ttyUSB5 # or "typed"
    printer: {use: "zpl:tcp://printer.example:9100", dpi: 203}

  # - {id: DOCK, kind: dock} # each pallet of a shipment is scanned aboard
