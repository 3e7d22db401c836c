# Net SE against churn, with each scheme tuned to the price of a switch. The schemes have 30 pilots, near their best.
scenario: city
set:
  network: { cells: 21, pilots: 30 } # 19 wrapped cells cannot have reuse 3
  duration_s: 25
  assignment.switch_outage_ms: 10 # the loss at this price is measured, and scaled to other prices
replications: 12
tuning_seeds: 3
cases:
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3, vary: { network.pilots: [11, 12] } }
  keep:
  greedy-lap: { vary: { assignment.period_ms: [500, 2000], assignment.min_gain_percent: [null, 3, 6] } }
  harmonic: { vary: { assignment.period_ms: [100, 500, 2000], assignment.min_gain_percent: [null, 1, 2] } }
  graph-colouring: &periods { vary: { assignment.period_ms: [500, 2000, 5000] } }
  covariance-aware: *periods
  joint: { vary: { assignment.period_ms: [100, 500, 2000, 5000] } }
  steady: { vary: { assignment.period_ms: [100, 500], assignment.steady.bonus: [0.01, 0.02, 0.05, 0.15, 0.5] } }
