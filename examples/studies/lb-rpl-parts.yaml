# Not in the paper: lb-rpl.yaml's network for 20 minutes, with the parts of LB-RPL one at a time.
version: 1
scenario:
  duration: 20m
  medium: { transmitRange: 50 }
  moteTypes: { rpl: { of: mrhof } }
  motes: [{ count: 250 }]
  topology: { layout: random, density: 7.854, first: corner }
  settings: { mac: contikimac, start: 7m, period: 30s, payload: 100, queue_length: 8 }
axes:
  algorithm:
    RPL: { of: mrhof }
    # These two end within their first DODAG version, so no DIO is delayed.
    First parent heard: { of: lb-rpl, settings: { t0: 20ms, balancing_period: 30m, longest_delay: 6m, k: 1 } }
    First two heard: { of: lb-rpl, settings: { t0: 20ms, balancing_period: 30m, longest_delay: 6m } }
    # The rest start a version every 5 minutes.
    RPL with versions: { of: mrhof, settings: { version_period: 5m } }
    LB-RPL: { of: lb-rpl, settings: { t0: 20ms } }
    LB-RPL at a tenth of the load: { of: lb-rpl, settings: { t0: 20ms, period: 5m } }
seeds: 2
baseline: { algorithm: RPL }
confidence: 90
measures: [deliveryPercent, delayMs, controlMessages]
quick: { seeds: 1, motes: 30, duration: 15m }
