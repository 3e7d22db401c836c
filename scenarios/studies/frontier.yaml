# SE against churn as periods and bonuses vary. The schemes have 30 pilots, near their best; static reuse has its own best.
scenario: city
set:
  network: { cells: 21, pilots: 30 } # 19 wrapped cells cannot have reuse 3
  duration_s: 45
  assignment.switch_outage_ms: 10 # the loss at this price is measured, and scaled to other prices
replications: 8
cases:
  reuse 3: { assignment.scheme: random, network: { pilot_reuse: 3, pilots: 12 } }
  keep:
  greedy-lap: &periods { vary: { assignment.period_ms: [100, 500, 2000, 5000] } }
  graph-colouring: *periods
  harmonic: *periods
  joint: *periods
  covariance-aware: { vary: { assignment.period_ms: [500, 2000, 5000] } }
  steady: { vary: { assignment.steady.bonus: [0.02, 0.1, 0.5, 2] } }
  steady at 100 ms:
    assignment: { scheme: steady, period_ms: 100 }
    vary: { assignment.steady.bonus: [0.02, 0.05, 0.15, 0.5] }
