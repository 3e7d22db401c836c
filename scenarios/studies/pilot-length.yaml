# Every scheme, and static reuse, at its own best pilot length.
scenario: city
set:
  network.cells: 21 # 19 wrapped cells cannot have reuse 3
  seed: 11 # local was tuned on the seeds 1 to 5
  duration_s: 25
replications: 9
cases:
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3, vary: { network.pilots: [8, 10, 11, 12, 14] } }
  keep on reuse 3: { assignment.scheme: keep, network.pilot_reuse: 3, vary: { network.pilots: [10, 11, 12] } }
  random: &lengths { vary: { network.pilots: [12, 24, 30, 39] } }
  keep: *lengths
  # A site may discard a result that does too little for its own cell.
  spa: &guarded { vary: { network.pilots: [12, 24, 30, 39], assignment.min_gain_percent: [null, 2, 4, 6, 9] } }
  greedy-lap: *guarded
  greedy-lap-mutual: *lengths
  location-aware: *lengths
  covariance-aware: *lengths
  local: *lengths
  steady: *lengths
  graph-colouring: *lengths
  harmonic: *lengths
  joint: *lengths
  soft-reuse:
    vary:
      network.pilot_plan:
        - [{ pilots: 8, reuse: 1 }, { pilots: 4, reuse: 3 }]
        - [{ pilots: 6, reuse: 1 }, { pilots: 6, reuse: 3 }]
        - [{ pilots: 6, reuse: 1 }, { pilots: 8, reuse: 3 }]
        - [{ pilots: 6, reuse: 1 }, { pilots: 11, reuse: 3 }]
