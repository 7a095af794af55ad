# Parsaei et al., "RPL Load Balancing in Internet of Things", section 7.
# The paper gives no range or MAC: these are Cooja's and Contiki's defaults. The root stands in a corner.
version: 1
scenario:
  duration: 10800s
  medium: { transmitRange: 50 }
  moteTypes: { rpl: { of: mrhof } }
  motes: [{ count: 250 }]
  topology: { layout: random, density: 7.854, first: corner } # 500 m square
  settings: { mac: contikimac, start: 7m, period: 30s, payload: 100, queue_length: 8 }
axes:
  algorithm:
    RPL: { of: mrhof }
    # T0 is the largest with which a version's delayed DIOs reach every mote of the baseline's tree within a period.
    # The period is long because each version costs the baseline a burst of DAOs, as lb-rpl-parts.yaml shows.
    LB-RPL: { of: lb-rpl, settings: { t0: 20ms, balancing_period: 30m, longest_delay: 6m } }
seeds: 5
baseline: { algorithm: RPL }
confidence: 90
measures: [deliveryPercent, delayMs, throughputPerMinute, controlMessages]
quick: { seeds: 2, motes: 40, duration: 40m }
