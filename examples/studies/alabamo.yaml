# Oliveira et al., "ALABAMO: A LoAd BAlancing MOdel for RPL", section 4.
# The testbed's positions are not in the paper: here 41 motes fill its 55 x 30 m as a grid, with the root in a corner.
# The loss and the power were chosen on MRHOF alone, to give the paper's 4 hops and 10 subtrees, and few switches.
version: 1
scenario:
  duration: 2h
  medium: { rxSuccess: 0.9 }
  moteTypes: { rpl: { of: mrhof } }
  motes: [{ count: 41 }]
  topology: { layout: grid, columns: 9, spacing: 6.875 }
  settings:
    mac: always-on
    period: 30s
    retries: 3
    tx_power: 13
axes:
  algorithm:
    # Half a transmission, as in the paper's Contiki and in ALABAMO, so that the arms differ by the workload rule alone.
    MRHOF: { of: mrhof, settings: { parent_switch_threshold: 64 } }
    ALABAMO-80: { of: alabamo, settings: { max_etx_ratio: 80 } }
    ALABAMO-90: { of: alabamo, settings: { max_etx_ratio: 90 } }
seeds: 12
baseline: { algorithm: MRHOF }
measures:
  [heaviestSubtree, meanSubtree, framesMax, framesMean, framesDeviation, switchesPerMote, deliveryPercent, maxHops]
quick: { seeds: 4, duration: 30m }
